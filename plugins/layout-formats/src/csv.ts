import Papa from 'papaparse';
import { toPolar, readEach, UserError } from 'periphon/sdk';
import type { LayoutDescription, Origin, SpeakerDescription, SpeakerRole } from 'periphon/sdk';
import { countTitles, isHeader, isUnitsRow, readCell, readHeader } from './csv-columns.js';
import type { ColumnKey, Columns } from './csv-columns.js';
import { expectAtMostOf, flagAt, SourceText } from './source.js';

interface Row {
  readonly cells: readonly string[];
  readonly origin: Origin;
  readonly hasOpenQuote: boolean;
}

const DELIMITERS = [',', ';', '\t', '|', ' '];

/** How far down a title and notes may push the header. */
const HEADER_LINES = 50;
const MOST_ROWS = 10_000;
/** Counted by what may separate them, so a word in a note counts as one. */
const MOST_CELLS = 200_000;

const ROLES: readonly (readonly [SpeakerRole, RegExp])[] = [
  ['speaker', /^((loud)?speaker|main|full.?range|)$/i],
  ['subwoofer', /^(sub(woofer)?s?|lfe)\b/i],
  ['direct', /^direct\b/i],
  ['imaginary', /^(imaginary|virtual)$/i],
];

const isBlank = (cell: string): boolean => /^(|-|–|—|n\/?a|#n\/a|null|none)$/i.test(cell);

function split(source: SourceText, delimiter: string, lines = Infinity): Row[] {
  // The parser takes a quote for text unless it comes first in its cell.
  const tidy = (line: string): string =>
    delimiter === ' '
      ? line.trim().replace(/\s+/g, ' ')
      : line.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"');
  const tidied = new SourceText(source.lines.slice(0, lines).map(tidy).join('\n'), source.file);
  const rows: Row[] = [];
  let start = 0;
  Papa.parse<string[]>(tidied.text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      const cells = data.map((cell) =>
        cell
          .replace(/\p{Cf}/gu, '')
          .replace(/\s+/g, ' ')
          .trim(),
      );
      const origin = source.line(tidied.offset(start).line ?? 1);
      rows.push({ cells, origin, hasOpenQuote: errors.length > 0 });
      start = meta.cursor;
    },
  });
  return rows;
}

/** The delimiter is the one under which a row reads as a header, with the most titles if several do. */
function findTable(source: SourceText): { header: Row; rows: Row[] } {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows = split(source, delimiter, HEADER_LINES);
    return rows.flatMap(({ cells }, at) => {
      if (!isHeader(cells)) return [];
      // A title may well have "azimuth" among its words, and nothing is split on spaces by choice.
      const width = countTitles(cells);
      return { delimiter, at, width: delimiter === ' ' ? 1 + width / 1000 : width };
    });
  });
  const best = candidates.sort((a, b) => b.width - a.width).at(0);
  if (!best) {
    throw new UserError(
      'no row says what the columns are',
      'Put titles above them: azimuth, elevation, distance, channel; or x, y, z, channel.',
      source.line(source.lines.findIndex((line) => line.trim() !== '') + 1),
    );
  }
  const [header, ...rows] = split(source, best.delimiter).slice(best.at);
  const isComment = best.delimiter === ' ' && header.cells[0] === '#';
  const units = rows.length > 0 && isUnitsRow(rows[0].cells) ? rows.shift()?.cells : undefined;
  const cells = header.cells
    .slice(isComment ? 1 : 0)
    .map((title, i) => (units?.[i] ? `${title} (${units[i]})` : title));
  return { header: { ...header, cells }, rows };
}

/** Leaves out blank rows, comments, repeats of the header, and captions set apart by a blank row. */
function speakerRows(rows: readonly Row[], columns: Columns): Row[] {
  const numeric = [columns.azimuth, columns.x, columns.y, columns.channel];
  let isApart = true;
  return rows.filter(({ cells, hasOpenQuote }) => {
    const filled = cells.filter((cell) => !isBlank(cell)).length;
    const hasNumber = numeric.some((column) => column && /^\W*\d/.test(cells[column.index] ?? ''));
    const isComment = /^(#(?!\d|\w+[!/?])|\/\/|```)/.test(cells[0]);
    isApart =
      filled === 0 || isComment || isHeader(cells) || (isApart && filled === 1 && !hasNumber);
    return hasOpenQuote || !isApart;
  });
}

function roleOf(text: (key: ColumnKey) => string, label: string, origin: Origin): SpeakerRole {
  for (const role of ['imaginary', 'subwoofer', 'direct'] as const) {
    if (flagAt(origin, text(role), `"${role}" of ${label}`)) return role;
  }
  const word = text('role') || text('type');
  const role = ROLES.find(([, pattern]) => pattern.test(word))?.[0];
  if (role || !text('role')) return role ?? 'speaker';
  const fix = `Use one of: ${ROLES.map(([name]) => name).join(', ')}.`;
  throw new UserError(`${label} cannot have the role "${word}"`, fix, origin);
}

function readSpeaker({ cells, origin }: Row, index: number, columns: Columns): SpeakerDescription {
  const text = (key: ColumnKey): string => {
    const cell = cells[columns[key]?.index ?? -1] ?? '';
    return isBlank(cell) ? '' : cell;
  };
  const name = text('name') || text('id') || undefined;
  const label = `speaker ${index + 1}${name ? ` ("${name}")` : ''}`;
  const number = (key: ColumnKey): number | undefined => {
    const column = columns[key];
    return column && text(key) ? readCell(text(key), key, column, label, origin) : undefined;
  };
  const role = roleOf(text, label, origin);
  const [azimuth, x, y] = [number('azimuth'), number('x'), number('y')];
  const isCartesian = azimuth === undefined && x !== undefined && y !== undefined;
  if (azimuth === undefined && !isCartesian && role !== 'subwoofer' && role !== 'direct') {
    const fix = `Fill in its ${columns.azimuth ? 'azimuth' : 'x and y'}. If the row is a note, start it with #.`;
    throw new UserError(`${label} has no position`, fix, origin);
  }
  return {
    ...(isCartesian
      ? toPolar({ x, y, z: number('z') ?? 0 })
      : { azimuth: azimuth ?? 0, elevation: number('elevation'), distance: number('distance') }),
    name,
    role,
    channel: role === 'imaginary' ? undefined : number('channel'),
    trim: number('trim'),
    delay: number('delay'),
    highpass: number('highpass') || undefined,
    downmix: number('downmix'),
    origin,
  };
}

function checkShape({ cells, origin, hasOpenQuote }: Row, header: Row): void {
  if (hasOpenQuote) {
    throw new UserError('a quoted cell is not closed', 'Add the missing ".', origin);
  }
  if (cells.slice(header.cells.length).some(Boolean)) {
    throw new UserError(
      `this row has ${cells.length} cells, and the header has ${header.cells.length}`,
      'If its numbers have decimal commas, use points, or save with semicolons between cells.',
      origin,
    );
  }
}

/** A table with a row for each speaker, under a row of titles. */
export function readCsv(text: string, file: string): LayoutDescription {
  // A spreadsheet may write out thousands of empty rows after the last.
  let end = text.length;
  while (end > 0 && ' ,;|\t\n'.includes(text[end - 1])) end--;
  const filled = text.slice(0, `${text}\n`.indexOf('\n', end));
  expectAtMostOf(filled, /\n/g, MOST_ROWS, 'rows');
  expectAtMostOf(filled, /[,;|\t]| +/g, MOST_CELLS, 'cells');
  const table = findTable(new SourceText(filled, file));
  const columns = readHeader(table.header.cells, table.header.origin);
  const rows = speakerRows(table.rows, columns);
  readEach(rows, (row) => checkShape(row, table.header));
  const { id } = columns;
  if (id && rows.every(({ cells }) => /^\d+([.,]0*)?$/.test(cells[id.index] ?? ''))) {
    columns.channel ??= id;
    columns.id = undefined;
  }
  return { speakers: readEach(rows, (row, i) => readSpeaker(row, i, columns)) };
}
