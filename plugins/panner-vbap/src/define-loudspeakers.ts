import { createLayout, expectNumber, LIMITS, positionAt, UserError } from 'periphon/sdk';
import type { Atom, Layout, MessageDeclaration, Polar } from 'periphon/sdk';

const DECLARATION: MessageDeclaration = {
  usage: '2 <azimuth>... | 3 <azimuth> <elevation>...',
  description: 'The speakers in output order; azimuths run clockwise',
  rebuild: true,
  key: 1,
};

/** The last spelling is a misprint in Asset Manager's manual, which people paste. */
export const DEFINE_LOUDSPEAKERS = {
  define_loudspeakers: DECLARATION,
  'define-loudspeakers': DECLARATION,
  'define\\_loudspeakers': DECLARATION,
};

type Direction = Pick<Polar, 'azimuth' | 'elevation'>;

/** The directions that a `define_loudspeakers` message lists, with azimuths made anticlockwise. */
export function readDirections([, dimensions, ...angles]: readonly Atom[]): Direction[] {
  if (dimensions !== 2 && dimensions !== 3) {
    throw new UserError(
      'define_loudspeakers must start with 2 or 3',
      'Write 2 and then azimuths, or 3 and then pairs of azimuth and elevation.',
    );
  }
  const each = dimensions - 1;
  const count = Math.ceil(angles.length / each);
  if (count < 1 || count > LIMITS.channels) {
    throw new UserError(
      `define_loudspeakers lists ${count || 'no'} speakers`,
      `List from 1 to ${LIMITS.channels}, after the 2 or 3.`,
    );
  }
  return Array.from({ length: count }, (_, i) => ({
    azimuth: -expectNumber(angles.at(each * i), `the azimuth of speaker ${i + 1}`),
    elevation:
      each === 1 ? 0 : expectNumber(angles.at(2 * i + 1), `the elevation of speaker ${i + 1}`),
  }));
}

/** As many directions as `base` has speakers move those, which keep their channels and trims. */
export function layoutFor(directions: readonly Direction[], base: Layout | undefined): Layout {
  if (base?.speakers.length === directions.length) {
    const speakers = base.speakers.map((speaker, i) => ({
      ...speaker,
      ...positionAt(directions[i].azimuth, directions[i].elevation, speaker.distance),
    }));
    return { ...base, speakers, decoder: undefined };
  }
  const channels = base?.channels;
  if (channels !== undefined && directions.length > channels) {
    throw new UserError(
      `define_loudspeakers lists ${directions.length} speakers, but there are ${channels} outputs`,
      `List ${channels}, or give the panner ${directions.length} outputs.`,
    );
  }
  return createLayout({ speakers: directions, channels });
}
