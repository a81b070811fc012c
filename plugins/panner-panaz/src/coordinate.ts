import { expectAtMost, expectNumber, type Atom } from 'periphon/sdk';

/** `locate` runs on the audio path, so the SDK's checks, which allocate, only see a faulty list. */
export function assertOneNumber(
  coord: readonly Atom[],
  what: string,
): asserts coord is readonly [number] {
  if (coord.length === 1 && Number.isFinite(coord[0])) return;
  expectAtMost(coord, 1, `coord <${what}>`);
  expectNumber(coord.at(0), what);
}
