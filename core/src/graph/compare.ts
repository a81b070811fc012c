import { giveWay } from '../sdk/slices.js';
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

/** Lines move as a file is edited, and each reload is a revision. Run-time messages are the recipe's. */
const UNHEARD = new Set(['origin', 'revision', 'sent', 'confined']);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether two parts of a plan say the same, wherever in the files they stand. */
export function isAlike(a: unknown, b: unknown): boolean {
  if (a === b || !isObject(a) || !isObject(b)) return a === b || Object.is(a, b);
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => isAlike(item, b[i]));
  for (const key in a) if (!UNHEARD.has(key) && !isAlike(a[key], b[key])) return false;
  for (const key in b) if (!UNHEARD.has(key) && !(key in a) && b[key] !== undefined) return false;
  return true;
}

/** The parts of a plan, in an order that two alike plans share. */
function* outline({ rig, sources, seats, mixes, patches, ...rest }: ChainSpec): Generator {
  const ids = Object.keys(patches);
  yield [ids.length, sources.length, seats.length, mixes.length];
  yield [rest, [rig.project, rig.panner, rig.aux].map(pathOf)];
  for (const id of ids) yield [id, patches[id]];
  for (const source of [...sources, ...seats]) yield sourceOf(source);
  for (const mix of mixes) yield routeOf(mix);
}

/** Whether two plans differ only in what control points can change, so that one chain serves both. */
export async function isSameGraph(a: ChainSpec, b: ChainSpec): Promise<boolean> {
  const others = outline(b);
  for (const part of outline(a)) {
    await giveWay();
    if (!isAlike(part, others.next().value)) return false;
  }
  return true;
}
