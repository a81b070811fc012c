import { boolean, choice, speakerMesh, UserError } from 'periphon/sdk';
import type { Layout, Logger, ParameterValues } from 'periphon/sdk';
import { allRad } from './allrad.js';
import { CircularHarmonics, SECTORAL, SphericalHarmonics, type Harmonics } from './harmonics.js';
import { WEIGHTINGS } from './order-weights.js';

export const DECODER_PARAMETERS = {
  decoder: choice(['allrad', 'file'], {
    rebuild: true,
    description: 'Design a decoder for the speakers, or use the matrix in the layout file',
  }),
  weights: choice(WEIGHTINGS, {
    rebuild: true,
    description: "AllRAD's order weights: focused, free of side lobes, or none",
  }),
  downmix: boolean({
    rebuild: true,
    description: "Let AllRAD fade toward the layout's imaginary points, as their gains ask",
  }),
};

export interface Decoder {
  readonly harmonics: Harmonics;
  /** For each speaker, a gain for each harmonic. */
  readonly rows: readonly (readonly number[])[];
}

/** Smaller cells are what rounding leaves of zero. */
const NOTHING = 1e-7;

function fileDecoder({ decoder, speakers }: Layout, order: number, log: Logger): Decoder {
  if (!decoder) {
    throw new UserError(
      'the layout has no decoder matrix',
      'Name an IEM JSON or AmbDec file that holds one in "layout =", or remove "decoder file".',
    );
  }
  if (decoder.order > order) {
    log.warn({
      message: `the layout's decoder is of order ${decoder.order}, and loses level and focus at order ${order}`,
      fix: `Use order ${decoder.order}, or remove "decoder file".`,
    });
  }
  const harmonics = new SphericalHarmonics(Math.min(order, decoder.order));
  const rows = speakers.map(({ channel }) => {
    const feeding = decoder.rows.filter((row) => row.channel === channel);
    return Array.from(harmonics.orders, (_, i) => feeding.reduce((sum, r) => sum + r.gains[i], 0));
  });
  return { harmonics, rows };
}

export function designDecoder(
  layout: Layout,
  order: number,
  { decoder, ...options }: ParameterValues<typeof DECODER_PARAMETERS>,
  log: Logger,
): Decoder {
  if (decoder === 'file') return fileDecoder(layout, order, log);
  const mesh = speakerMesh(layout);
  const harmonics = new (mesh.flat ? CircularHarmonics : SphericalHarmonics)(order);
  const rows = allRad(layout, mesh, harmonics, options);
  return { harmonics, rows: rows.map((row) => row.map((g) => (Math.abs(g) < NOTHING ? 0 : g))) };
}

/** The decoder's rows for AmbiX input. A ring's takes only the channels of degree ±order. */
export function ambixRows({ harmonics, rows }: Decoder): readonly (readonly number[])[] {
  if (!harmonics.circular) return rows;
  return rows.map((row) => {
    const cells = new Array<number>((harmonics.order + 1) ** 2).fill(0);
    harmonics.orders.forEach((n, i) => {
      cells[i % 2 ? n * n : n * n + 2 * n] = row[i] / SECTORAL[n];
    });
    return cells;
  });
}
