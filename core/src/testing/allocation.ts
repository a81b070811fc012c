import { Session } from 'node:inspector/promises';
import { fileURLToPath } from 'node:url';
import v8 from 'node:v8';
import { UserError } from '../sdk/index.js';
import { shortPath, type Measurement } from './findings.js';
import { valuesToTry } from './finite.js';
import { place, SOURCE_NUMBERS, sourceNumbers } from './places.js';
import { heartbeat } from './progress.js';
import { noise } from './signal.js';
import type { Trial } from './trial.js';

/** The smallest object is 12 bytes, so this lets through less than one in fifty calls. */
const BYTES_A_CALL = 0.25;
const FIRST_WINDOW = 2 ** 12;
/** A patch that still allocates is given at least this many calls, and more while time allows. */
const FAIR_WINDOW = 2 ** 15;
const LAST_WINDOW = 2 ** 19;
const CPU_MICROSECONDS = 2e6;

const TOUR_STOPS = 512;

/** A flight over the whole sphere, in and out, spread for a quarter of the way. */
const tour = (spread: number): Float64Array =>
  Float64Array.from(
    Array.from({ length: TOUR_STOPS }, (_, stop) => {
      const turn = (2 * Math.PI * stop) / TOUR_STOPS;
      const wide = spread * Math.max(0, 3.4 * Math.sin(turn) - 2.4);
      const azimuth = (5 * 360 * stop) / TOUR_STOPS + 0.1;
      return sourceNumbers(
        place(azimuth, 80 * Math.sin(3 * turn), 1 + Math.sin(2 * turn) / 2, wide),
      );
    }).flat(),
  );

/** Runs a patch's audio path a number of times, and allocates nothing of its own once compiled. */
class Exercise {
  private readonly settings: Float64Array[];

  constructor(
    private readonly trial: Trial,
    private readonly stops: Float64Array,
    /** The indices of the parameters to keep changing. */
    private readonly moving: readonly number[] = [],
  ) {
    const declared = Object.values(trial.built.parameters.declared);
    this.settings = moving.map((index) => Float64Array.from(valuesToTry(declared[index])));
    trial.inputs.forEach((input, c) => input.forEach((_, i) => (input[i] = noise(i, c))));
  }

  run(calls: number): void {
    for (let call = 0; call < calls; call++) this.step(call);
  }

  private step(call: number): void {
    const { trial, moving, settings } = this;
    const { parameters } = trial.built;
    for (let m = 0; m < moving.length; m++) {
      parameters.numbers[moving[m]] = settings[m][(call >> (m % 4)) % settings[m].length];
    }
    if (moving.length > 0) trial.update();
    trial.source.load(this.stops, (call % TOUR_STOPS) * SOURCE_NUMBERS);
    trial.step();
  }
}

/** The heap's growth, plus whatever was collected meanwhile. It does not depend on the clock. */
function bytesAllocated(exercise: Exercise, calls: number): number {
  const collections = new v8.GCProfiler();
  collections.start();
  const before = v8.getHeapStatistics().used_heap_size;
  exercise.run(calls);
  const after = v8.getHeapStatistics().used_heap_size;
  return collections
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) =>
        sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      after - before,
    );
}

/**
 * Code boxes every fraction until it has been optimised, so windows of calls double until one is
 * clean. Each is as long as all before it, so an array that keeps growing cannot hide between two.
 */
function settledBytesACall(exercise: Exercise): number {
  const start = process.cpuUsage();
  exercise.run(FIRST_WINDOW);
  for (let calls = FIRST_WINDOW; ; calls *= 2) {
    heartbeat();
    const bytes = bytesAllocated(exercise, calls) / calls;
    const tired = calls >= FAIR_WINDOW && process.cpuUsage(start).user > CPU_MICROSECONDS;
    if (bytes < BYTES_A_CALL || tired || calls === LAST_WINDOW) return bytes;
  }
}

/** The function in the plugin's own files that allocates most, by V8's sampling heap profiler. */
async function findCulprit(exercise: Exercise, location: string): Promise<string | undefined> {
  const session = new Session();
  session.connect();
  const sampling = {
    samplingInterval: 128,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  };
  await session.post('HeapProfiler.startSampling', sampling);
  exercise.run(TOUR_STOPS);
  const { profile } = await session.post('HeapProfiler.stopSampling');
  session.disconnect();
  const bytes = new Map<string, number>();
  const visit = (node: typeof profile.head, owner?: string): void => {
    const { url, functionName, lineNumber } = node.callFrame;
    const file = url.startsWith('file:') ? fileURLToPath(url) : url;
    const name = file.startsWith(location)
      ? `${functionName || 'the function'} at ${shortPath(file)}:${lineNumber + 1}`
      : owner;
    if (name) bytes.set(name, (bytes.get(name) ?? 0) + node.selfSize);
    for (const child of node.children) visit(child, name);
  };
  visit(profile.head);
  return [...bytes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const ADVICE = [
  'Collecting garbage interrupts the sound. Make arrays and objects in `create`, and reuse them. These allocate:',
  '- [] and {}, closures, strings, `...`, map, slice, subarray, Math.hypot, toVector and often for-of;',
  '- a fraction stored in a `let` outside the function, or in a field that started undefined;',
  '- a fraction passed to or returned from a large function. Keep these in a Float64Array.',
].join('\n');

/** Leaves the parameters as it found them. */
export async function checkAllocation(trial: Trial): Promise<Measurement> {
  const { parameters } = trial.built;
  const method = trial.built.kind === 'gain' ? 'gains' : 'process';
  const live = Object.values(parameters.declared).flatMap((one, i) => (one.rebuild ? [] : [i]));
  const initial = parameters.numbers.slice();
  for (const moving of live.length > 0 ? [[], live] : [[]]) {
    const exercise = new Exercise(trial, tour(1), moving);
    const bytes = settledBytesACall(exercise);
    if (bytes < BYTES_A_CALL) continue;
    const culprit = await findCulprit(exercise, trial.setup.location);
    const when = moving.length > 0 ? ' while parameters change' : '';
    throw new UserError(
      `${method} allocates about ${Math.ceil(bytes)} bytes a call${when}${culprit ? `, mostly in ${culprit}` : ''}`,
      moving.length > 0
        ? `${ADVICE}\nA parameter that needs new tables can be declared \`rebuild: true\`.`
        : ADVICE,
    );
  }
  parameters.numbers.set(initial);
  trial.update();
  return { text: `${method} allocates nothing` };
}

/** Nanoseconds a block for a point source. The best of many short runs ignores other processes. */
export function measureCost(trial: Trial): number {
  const exercise = new Exercise(trial, tour(0));
  const times = Array.from({ length: 12 }, () => {
    const start = process.hrtime.bigint();
    exercise.run(TOUR_STOPS);
    return Number(process.hrtime.bigint() - start) / TOUR_STOPS;
  });
  return Math.min(...times);
}
