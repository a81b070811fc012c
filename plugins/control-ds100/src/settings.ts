import { expectNumber, readSection, StageFrame, UserError, type ShowInfo } from 'periphon/sdk';

export const SECTION = 'DS100';
export const AREAS = 4;

/** The corners that 0, 0 and 1, 1 stand for, in the layout's metres. */
export interface Area {
  readonly from: readonly [x: number, y: number];
  readonly to: readonly [x: number, y: number];
}

export interface Ds100Settings {
  readonly frame: StageFrame;
  readonly areas: ReadonlyMap<number, Area>;
  /** The mix that stands for En-Space. */
  readonly reverb?: string;
}

export function readSettings(show: Pick<ShowInfo, 'settings'>): Ds100Settings {
  const frame = new StageFrame();
  const areas = new Map<number, Area>();
  let reverb: string | undefined;
  readSection(show, SECTION, {
    ...frame.readers,
    Area: ([first, ...corners]) => {
      const number = expectNumber(first, 'the area', { min: 1, max: AREAS, integer: true });
      const [x0, y0, x1, y1] = corners.map((word) => expectNumber(word, 'a corner'));
      if (corners.length !== 4 || x0 === x1 || y0 === y1) {
        throw new UserError(
          `area ${number} is no rectangle`,
          'Give x and y of two opposite corners in metres, as in Area = 1 -5 2 5 8.',
        );
      }
      areas.set(number, { from: [x0, y0], to: [x1, y1] });
    },
    Reverb: (words) => (reverb = words.join(' ')),
  });
  return { frame, areas, reverb };
}
