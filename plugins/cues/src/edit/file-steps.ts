import { parseQuantity, type ControlValue, type DocumentChange } from 'periphon/sdk';
import type { Points } from '../points/points.js';
import type { Cue, Place, StepOf } from '../service/index.js';
import { CARTESIAN, coordinateAt, otherSystem } from '../trajectories/trajectory.js';

/** The keys of a `file` step that a hand may change as it plays, with the unit of each. */
const UNITS = new Map<string, string>([
  ['gain', 'dB'],
  ...['width', 'facing', 'azimuth', 'elevation'].map((key) => [key, 'degrees'] as const),
  ...['spread', 'rate', 'distance', ...CARTESIAN].map((key) => [key, ''] as const),
]);

/** Stores a playing sound's values in the `file` step that started it. */
export class FileSteps {
  /** By the source of each sound. Of several with one name, the last step has the newest. */
  private readonly steps = new Map<string, StepOf<'file'>>();

  constructor(
    private readonly points: Points,
    cue: Cue,
    private readonly place: Place,
  ) {
    for (const step of cue.steps.toReversed()) {
      if (step.kind !== 'file') continue;
      const source = points.soundsOf(step.sound).findLast((one) => !this.steps.has(one));
      if (source) this.steps.set(source, step);
    }
  }

  /** The points that the steps give a number. A modulator is left as it is written. */
  get paths(): string[] {
    return [...this.steps].flatMap(([source, step]) =>
      [...UNITS.keys()].flatMap((key) =>
        this.written(step, key) === undefined ? [] : `${source}/${key}`,
      ),
    );
  }

  /** None if the step has that value already. Undefined for a point that is no key of these steps. */
  store(path: string, value: ControlValue): DocumentChange[] | undefined {
    const at = path.lastIndexOf('/');
    const [step, key] = [this.steps.get(path.slice(0, at)), path.slice(at + 1)];
    if (!step || !UNITS.has(key)) return undefined;
    if (this.written(step, key) === value) return [];
    const [place, axis] = [[...this.place, ...step.place], coordinateAt(path)?.axis];
    const others = axis ? otherSystem(axis).filter((other) => other in step.sound.source) : [];
    return [
      { set: [...place, key], value },
      ...others.map((other) => ({ remove: [...place, other] })),
    ];
  }

  private written({ sound }: StepOf<'file'>, key: string): number | undefined {
    return parseQuantity(String(sound.source[key]), UNITS.get(key));
  }
}
