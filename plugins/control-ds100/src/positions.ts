import { expectNumber, type Vector } from 'periphon/sdk';
import {
  sourcePath,
  type Context,
  type Index,
  type Properties,
  type Property,
} from './property.js';

const AXES = ['x', 'y', 'z'] as const;
const FAR = { min: -100_000, max: 100_000 };

type Axis = (typeof AXES)[number];

/** Between the numbers of a message and the layout's metres. */
interface Space {
  toLayout(place: Vector): Vector;
  fromLayout(place: Vector): Vector;
}

/** By default, the square around the speaker ring. */
function areaOf({ project: { radius }, settings }: Context, [number]: readonly number[]): Space {
  const { from, to } = settings.areas.get(number) ?? {
    from: [-radius, -radius],
    to: [radius, radius],
  };
  const [width, depth] = [to[0] - from[0], to[1] - from[1]];
  return {
    toLayout: ({ x, y, z }) => ({ x: from[0] + x * width, y: from[1] + y * depth, z }),
    fromLayout: ({ x, y, z }) => ({ x: (x - from[0]) / width, y: (y - from[1]) / depth, z }),
  };
}

function family(
  group: string,
  indices: readonly Index[],
  spaceOf: (context: Context, at: readonly number[]) => Space,
): Properties {
  const pathOf = (context: Context, at: readonly number[], axis: Axis): string =>
    `${sourcePath(context, at[at.length - 1])}/${axis}`;
  const placeOf = (context: Context, at: readonly number[]): Vector => {
    const { host, project } = context;
    const [x, y, z] = AXES.map(
      (axis) => Number(host.controls.get(pathOf(context, at, axis))) * project.radius,
    );
    return spaceOf(context, at).fromLayout({ x, y, z });
  };
  const property = (axes: readonly Axis[]): Property => ({
    indices,
    tags: 'f'.repeat(axes.length),
    read(context, at) {
      const place = placeOf(context, at);
      return axes.map((axis) => place[axis]);
    },
    write(context, at, args) {
      const place = { ...placeOf(context, at) };
      for (const [i, axis] of axes.entries()) place[axis] = expectNumber(args[i], axis, FAR);
      const metres = spaceOf(context, at).toLayout(place);
      for (const axis of AXES)
        context.host.controls.set(pathOf(context, at, axis), metres[axis] / context.project.radius);
    },
  });
  return {
    [`${group}/source_position`]: property(AXES),
    [`${group}/source_position_xy`]: property(['x', 'y']),
    ...Object.fromEntries(
      AXES.map((axis) => [`${group}/source_position_${axis}`, property([axis])]),
    ),
  };
}

export const POSITIONS: Properties = {
  ...family('positioning', ['source'], ({ settings }) => settings.frame),
  ...family('coordinatemapping', ['area', 'source'], areaOf),
};
