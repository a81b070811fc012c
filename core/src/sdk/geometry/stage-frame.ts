import { expectNumber, type Atom } from '../atoms.js';
import { UserError } from '../errors.js';
import { RADIANS_PER_DEGREE } from '../units.js';
import type { Vector } from './coordinates.js';

const AXES = ['x', 'y', 'z'] as const;
const METRES = { min: -10_000, max: 10_000 };

type Axis = (typeof AXES)[number];
type Triple = [number, number, number];

const vector = ([x, y, z]: readonly number[]): Vector => ({ x, y, z });

function turned([x, y, z]: readonly number[], degrees: number): Triple {
  const angle = degrees * RADIANS_PER_DEGREE;
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

/** How another system's metres lie in the layout's. */
export class StageFrame {
  /** The keys of a config section that set it, for `readSection`. */
  readonly readers = {
    /** The sender's axes that point right, to the front and up, such as `x -z y`. */
    Axes: (words: readonly Atom[]): void => {
      const axes = words.map((word) => {
        const [, minus, name] = /^(-?)([xyz])$/.exec(String(word).toLowerCase()) ?? [];
        return { axis: name as Axis, sign: minus ? -1 : 1 };
      });
      if (axes.length !== 3 || !AXES.every((name) => axes.some(({ axis }) => axis === name))) {
        throw new UserError(
          `Axes cannot be "${words.join(' ')}"`,
          "Name the sender's axes that point right, to the front and up, as in x -z y.",
        );
      }
      this.axes = axes;
    },
    /** Where the sender's zero is. */
    Origin: (words: readonly Atom[]): void => {
      if (words.length !== 3) throw new UserError('Origin takes x, y and z, in metres');
      this.origin = AXES.map((axis, i) => expectNumber(words[i], `the origin's ${axis}`, METRES));
    },
    /** Degrees to the left, about that origin. */
    Rotation: (words: readonly Atom[]): void => {
      if (words.length !== 1) throw new UserError('Rotation takes one angle, in degrees');
      this.rotation = expectNumber(words[0], 'Rotation', { min: -360, max: 360 });
    },
  };
  private axes: readonly { readonly axis: Axis; readonly sign: number }[] = [];
  private origin: readonly number[] = [0, 0, 0];
  private rotation = 0;

  constructor(axes = 'x y z') {
    this.readers.Axes(axes.split(' '));
  }

  toLayout(place: Vector): Vector {
    const upright = this.axes.map(({ axis, sign }) => sign * place[axis]);
    return vector(turned(upright, this.rotation).map((value, i) => value + this.origin[i]));
  }

  fromLayout(place: Vector): Vector {
    const relative = AXES.map((axis, i) => place[axis] - this.origin[i]);
    const upright = turned(relative, -this.rotation);
    const own = { x: 0, y: 0, z: 0 };
    for (const [i, { axis, sign }] of this.axes.entries()) own[axis] = sign * upright[i];
    return own;
  }
}
