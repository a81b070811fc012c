import type { PlayFrom, Seconds } from 'periphon/sdk';

/** How a source plays its file. Times are the file's. */
export interface Run {
  readonly start: Seconds;
  readonly end: Seconds;
  readonly loopStart: Seconds;
  readonly loopEnd: Seconds;
  /** In all; perhaps `Infinity`. */
  readonly laps: number;
  readonly rate: number;
}

/** An endless loop counts once. */
export function lengthOf({ start, end, loopStart, loopEnd, laps, rate }: Run): Seconds {
  const repeats = laps === Infinity ? 0 : laps - 1;
  return (end - start + repeats * (loopEnd - loopStart)) / rate;
}

/** Where it has got to after playing for `elapsed`. Undefined before it begins, and once it has ended. */
export function locate(run: Run, elapsed: Seconds): Required<PlayFrom> | undefined {
  const lap = run.loopEnd - run.loopStart;
  const unrolled = run.start + elapsed * run.rate;
  const passed = lap > 0 ? Math.floor((unrolled - run.loopStart) / lap) : 0;
  const done = Math.min(Math.max(0, passed), run.laps - 1);
  const position = unrolled - done * lap;
  return elapsed > 0 && position < run.end ? { position, lap: done + 1 } : undefined;
}
