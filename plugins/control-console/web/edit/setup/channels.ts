import { LIMITS } from 'periphon/sdk';

/** A list such as `1-4 7`, with channels added after its last until it has `count`. Undefined if it has. */
export function widened(list: string, count: number): string | undefined {
  const channels = new Set<number>();
  for (const [, first, last = first] of list.matchAll(/(\d+)(?:\s*[-–]\s*(\d+))?/g)) {
    const [from, to] = [Number(first), Number(last)].sort((a, b) => a - b);
    for (let one = from; one <= Math.min(to, LIMITS.channels); one++) channels.add(one);
  }
  if (channels.size >= count) return undefined;
  const highest = Math.max(0, ...channels);
  for (let one = highest + 1; channels.size < count; one++) channels.add(one);
  const runs: [number, number][] = [];
  for (const one of [...channels].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === one - 1) run[1] = one;
    else runs.push([one, one]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(' ');
}
