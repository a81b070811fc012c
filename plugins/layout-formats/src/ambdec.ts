import { UserError } from 'periphon/sdk';
import type { LayoutDecoder, LayoutDescription, Origin, SpeakerDescription } from 'periphon/sdk';
import { orderOf, toSn3d } from './decoder.js';
import { numberAt, SourceText } from './source.js';

interface Statement {
  readonly command: string;
  readonly args: readonly string[];
  /** The name of the `/name/{ ... /}` block that it stands in. */
  readonly block: string | undefined;
  readonly origin: Origin;
}

function parse(source: SourceText): Statement[] {
  const statements: Statement[] = [];
  let open: { name: string; origin: Origin } | undefined;
  for (const [i, line] of source.lines.entries()) {
    const [word, ...args] = line.replace(/#.*/, '').trim().split(/\s+/);
    const [command, origin] = [word.toLowerCase(), source.line(i + 1)];
    if (command === '/end') break;
    const name = /^\/(\w+)\/\{$/.exec(command)?.[1];
    if (name) open = { name, origin };
    else if (command === '/}') open = undefined;
    else if (open?.name === 'speakers' && command && command !== 'add_spkr') {
      const fix = 'Write: add_spkr <name> <distance> <azimuth> <elevation>';
      throw new UserError(`"${word}" has no place among the speakers`, fix, origin);
    } else if (command) statements.push({ command, args, block: open?.name, origin });
  }
  if (!open) return statements;
  throw new UserError(`/${open.name}/{ is never closed`, 'End it with /}.', open.origin);
}

const find = (statements: readonly Statement[], command: string): Statement | undefined =>
  statements.find((statement) => statement.command === command);

/** The ACN of each column. */
function columnsOf({ args: [mask = ''], origin }: Statement): number[] {
  if (!/^(0x)?0*[1-9a-f][\da-f]{0,15}$/i.test(mask)) {
    throw new UserError(`the channel mask cannot be "${mask}"`, 'Give it in hexadecimal.', origin);
  }
  const bits = [...BigInt(mask.replace(/^(0x)?/i, '0x')).toString(2)].reverse();
  return bits.flatMap((bit, acn) => (bit === '1' ? acn : []));
}

/** Of a two-band decoder, the upper band: it is the one made for a whole audience. */
function readDecoder(statements: Statement[], speakers: number): LayoutDecoder | undefined {
  const matrix = statements.filter(({ block }) => block === 'matrix' || block === 'hfmatrix');
  // Files before version 3 have no mask, and order their columns in another way.
  const mask = find(statements, '/dec/chan_mask');
  if (!mask || matrix.length === 0) return undefined;
  const columns = columnsOf(mask);
  const order = orderOf(Math.max(...columns));

  const setting = find(statements, '/dec/coeff_scale');
  const scale = setting?.args[0]?.toLowerCase();
  if (scale !== 'n3d' && scale !== 'sn3d' && (scale !== 'fuma' || order > 3)) {
    throw new UserError(
      '/dec/coeff_scale is missing or does not suit the matrix',
      'Give n3d, sn3d or, up to third order, fuma.',
      (setting ?? mask).origin,
    );
  }
  const numbers = ({ command, args, origin }: Statement): number[] =>
    args.map((word, i) => numberAt(origin, word, `value ${i + 1} of ${command}`));
  const orderGain = find(matrix, 'order_gain');
  const weights = orderGain ? numbers(orderGain) : [];

  const written = matrix.filter(({ command }) => command === 'add_row');
  if (written.length !== speakers) {
    const fault = `the matrix has ${written.length} rows for ${speakers} speakers`;
    throw new UserError(fault, 'Give one add_row for each add_spkr.', matrix[0].origin);
  }
  const rows = written.map((row, i) => {
    if (row.args.length !== columns.length) {
      const fault = `the row of speaker ${i + 1} has ${row.args.length} values`;
      throw new UserError(fault, `The channel mask calls for ${columns.length}.`, row.origin);
    }
    const gains = new Array<number>((order + 1) ** 2).fill(0);
    numbers(row).forEach((gain, column) => {
      const acn = columns[column];
      gains[acn] = gain * toSn3d(scale, acn) * (weights.at(orderOf(acn)) ?? 1);
    });
    return { channel: i + 1, gains };
  });
  return { order, rows };
}

/** An AmbDec preset. Channels follow the order of the speakers. */
export function readAmbDec(text: string, file: string): LayoutDescription | undefined {
  if (!/^[^\S\n]*(add_spkr|\/speakers\/\{)/im.test(text)) return undefined;
  const statements = parse(new SourceText(text, file));
  const speakers = statements
    .filter(({ command }) => command === 'add_spkr')
    .map(({ args: [name, ...values], origin }, i): SpeakerDescription => {
      const [distance, azimuth, elevation] = ['distance', 'azimuth', 'elevation'].map((key, k) =>
        numberAt(origin, values[k], `the ${key} of speaker ${i + 1} ("${name}")`),
      );
      return { name, distance, azimuth, elevation, origin };
    });
  const count = find(statements, '/dec/speakers');
  if (count && numberAt(count.origin, count.args[0], '/dec/speakers') !== speakers.length) {
    throw new UserError(
      `the file announces ${count.args[0]} speakers, and lists ${speakers.length}`,
      'Add the missing add_spkr lines, or correct the number.',
      count.origin,
    );
  }
  const name = find(statements, '/description')?.args.join(' ');
  return { name, speakers, decoder: readDecoder(statements, speakers.length) };
}
