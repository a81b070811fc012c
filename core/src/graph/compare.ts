import type { InsertConfig, MixConfig, PathConfig } from '../show/model.js';
import type { ChainSpec, SourceSpec } from './chain-spec.js';

// What these leave out is a control point, or lies in `patches`.
const wiringOf = ({ name, sidechain }: InsertConfig): unknown => [name, sidechain];
const routeOf = ({ name, to, inserts }: MixConfig): unknown => [name, to, inserts.map(wiringOf)];
const pathOf = (path?: PathConfig): unknown =>
  path && { ...path, inserts: path.inserts.map(wiringOf) };
const sourceOf = (source?: SourceSpec): unknown =>
  source && [
    routeOf(source),
    source.sound,
    source.stream,
    source.sends.flatMap(({ mix, pre }) => (pre ? mix : [])),
  ];

function outline({ rig, sources, seats, mixes, ...rest }: ChainSpec): string {
  return JSON.stringify(
    [
      rest,
      [rig.project, rig.panner, rig.aux].map(pathOf),
      sources.map(sourceOf),
      seats.map(sourceOf),
      mixes.map(routeOf),
    ],
    // Lines move as a file is edited, and each reload is a revision. Run-time messages are the recipe's.
    (key, value: unknown) =>
      ['origin', 'revision', 'sent', 'confined'].includes(key)
        ? undefined
        : typeof value === 'number'
          ? String(value)
          : value,
  );
}

/** Whether two plans differ only in what control points can change, so that one chain serves both. */
export function isSameGraph(a: ChainSpec, b: ChainSpec): boolean {
  return outline(a) === outline(b);
}
