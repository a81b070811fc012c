import { didYouMean, RADIANS_PER_DEGREE, UserError, type Origin } from 'periphon/sdk';
import { numberAt } from './source.js';

/** What each unit is worth in Periphon's own. */
type Units = Readonly<Partial<Record<string, number>>>;

const spelled = (words: string, worth: number): Units =>
  Object.fromEntries(words.split(' ').map((word) => [word, worth]));

const ANGLE: Units = {
  ...spelled('° º deg degree degrees grad ccw anticlockwise counterclockwise', 1),
  ...spelled('rad radians', 1 / RADIANS_PER_DEGREE),
};
const LENGTH: Units = {
  ...spelled('m meter meters metre metres', 1),
  ...spelled('ft feet', 0.3048),
  ...spelled('in inch inches', 0.0254),
  cm: 0.01,
  mm: 0.001,
};

const COLUMNS = {
  azimuth: {
    titles: 'azimuth azimut azim azi az angle azimuthangle',
    units: { ...ANGLE, ...spelled('cw clockwise', -1) },
  },
  elevation: { titles: 'elevation elev ele el elevationangle', units: ANGLE },
  distance: { titles: 'distance dist radius r d', units: LENGTH },
  x: { titles: 'x posx positionx xpos xposition', units: LENGTH },
  y: { titles: 'y posy positiony ypos yposition', units: LENGTH },
  z: { titles: 'z posz positionz zpos zposition height', units: LENGTH },
  trim: { titles: 'trim gain level', units: { db: 1 } },
  delay: { titles: 'delay', units: { ms: 1, s: 1000 } },
  highpass: { titles: 'highpass hpf', units: { hz: 1 } },
  downmix: { titles: 'downmix', units: {} },
  channel: {
    titles: 'channel chan ch output out outputchannel patch outputpatch kanal canal',
    units: {},
  },
  name: { titles: 'name label speakername nom', units: {} },
  /** Numbers here are channels unless a column gives those; words are names. */
  id: { titles: 'speaker loudspeaker spk id speakerid # no nr number', units: {} },
  role: { titles: 'role', units: {} },
  /** It may hold roles, or makes and models. */
  type: { titles: 'type kind', units: {} },
  subwoofer: { titles: 'subwoofer sub lfe issubwoofer', units: {} },
  direct: { titles: 'direct directout directoutonly', units: {} },
  imaginary: { titles: 'imaginary isimaginary virtual', units: {} },
} satisfies Record<string, { titles: string; units: Units }>;

export type ColumnKey = keyof typeof COLUMNS;

export interface Column {
  readonly index: number;
  /** From the unit in the title to Periphon's own. */
  readonly scale: number;
  /** -1 for an azimuth that runs clockwise. */
  readonly sign: number;
}

export type Columns = Partial<Record<ColumnKey, Column>>;

const KEYS = Object.keys(COLUMNS) as ColumnKey[];

const KEY_OF_TITLE = new Map(
  KEYS.flatMap((key) => COLUMNS[key].titles.split(' ').map((title) => [title, key] as const)),
);
/** A longer cell is a note, and no title or number. */
const LONGEST_CELL = 200;
/** A title's name has no more words than this before its unit. */
const LONGEST_NAME = 4;

const unitOf = (key: ColumnKey, word: string): number | undefined => {
  const units: Units = COLUMNS[key].units;
  return Object.hasOwn(units, word) ? units[word] : undefined;
};

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(anti|counter)[- ]clock/gi, '$1clock')
    .replace(/(?<=[a-z])(?=Deg|Rad)/g, ' ')
    .toLowerCase()
    .match(/[\p{L}\d]+|[°#]/gu) ?? [];

/** A title is a known name, then perhaps a unit: `Azimuth (deg)`, `x_mm`, `Channel no.` */
function readTitle(title: string): { key: ColumnKey; scale: number; sign: number } | undefined {
  if (title.length > LONGEST_CELL || !/[\p{L}#]/u.test(title)) return undefined;
  // A header may be written as a comment.
  const [name, ...bracketed] = title.replace(/^#\s*(?=\p{L})/u, '').split(/[([]/);
  const words = wordsOf(name);
  for (let count = Math.min(words.length, LONGEST_NAME); count > 0; count--) {
    const stem = words.slice(0, count).join('');
    const key = KEY_OF_TITLE.get(stem);
    if (!key) continue;
    // "Distance in m" is not in inches.
    const rest = [words.slice(count), wordsOf(bracketed.join(' '))].map((part) =>
      part.filter((word, i) => word !== 'in' || i === part.length - 1),
    );
    const isQualifier = (word: string): boolean =>
      unitOf(key, word) !== undefined || /^(#|no|nr|number)$/.test(word);
    if (!rest[0].every(isQualifier)) continue;
    const worths = rest.flat().flatMap((word) => unitOf(key, word) ?? []);
    const scale = worths.find((worth) => Math.abs(worth) !== 1) ?? 1;
    return { key, scale, sign: worths.includes(-1) ? -1 : 1 };
  }
  return undefined;
}

export function countTitles(cells: readonly string[]): number {
  return cells.filter(readTitle).length;
}

export function isHeader(cells: readonly string[]): boolean {
  const keys = cells.map((cell) => readTitle(cell)?.key);
  return keys.includes('azimuth') || (keys.includes('x') && keys.includes('y'));
}

/** A second row of the header, such as `(deg), (deg), mm`. */
export function isUnitsRow(cells: readonly string[]): boolean {
  const isUnit = (cell: string): boolean =>
    /^[([].*[)\]]$/.test(cell) || KEYS.some((key) => unitOf(key, cell.toLowerCase()) !== undefined);
  return cells.some(isUnit) && !cells.some((cell) => /\d/.test(cell));
}

/** Columns of other titles are the user's own notes, unless one looks like a slip. */
export function readHeader(cells: readonly string[], origin: Origin): Columns {
  const columns: Columns = {};
  const unknown: string[] = [];
  cells.forEach((cell, index) => {
    const title = readTitle(cell);
    const earlier = title && columns[title.key];
    if (!title) unknown.push(cell);
    else if (!earlier) columns[title.key] = { index, ...title };
    else if (!['name', 'id', 'type'].includes(title.key)) {
      const fault = `the columns "${cells[earlier.index]}" and "${cell}" both give the ${title.key}`;
      throw new UserError(fault, 'Rename or remove one of them.', origin);
    }
  });
  const missing = (['elevation', 'distance', 'channel'] as const).filter((key) => !columns[key]);
  for (const cell of unknown) {
    const word = wordsOf(cell).at(0) ?? '';
    const hint =
      missing.some((key) => key.startsWith(word.slice(0, 2))) && didYouMean(word, missing);
    if (!hint) continue;
    const fix = `${hint}If it holds something else, give it another title.`;
    throw new UserError(`cannot tell what the column "${cell}" holds`, fix, origin);
  }
  if (columns.z && !columns.x && !columns.elevation) {
    const fix = 'Give azimuth, elevation and distance, or x, y and z.';
    throw new UserError(`"${cells[columns.z.index]}" does not go with an azimuth`, fix, origin);
  }
  return columns;
}

/** A cell's number in Periphon's unit. It may have a decimal comma, and a unit of its own. */
export function readCell(
  cell: string,
  key: ColumnKey,
  column: Column,
  label: string,
  origin: Origin,
): number {
  const what = `the ${key} of ${label}`;
  if (cell.length > LONGEST_CELL) return numberAt(origin, `${cell.slice(0, 20)}...`, what);
  const plain = cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[−–‐‑]/g, '-')
    .replace(/\s/g, '');
  const [, digits = plain, unit = ''] = /^(.*[\d.])([\p{L}°]+)$/u.exec(plain) ?? [];
  const scale = unit ? unitOf(key, unit.toLowerCase()) : column.scale;
  if (scale === undefined) return numberAt(origin, cell, what);
  if (scale === LENGTH.mm && /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    const fix = 'Format the column without a thousands separator.';
    throw new UserError(`${what}, "${cell}", could be a fraction or thousands`, fix, origin);
  }
  const rule = key === 'trim' ? { min: -Infinity } : {};
  return column.sign * scale * numberAt(origin, digits.replace(',', '.'), what, rule);
}
