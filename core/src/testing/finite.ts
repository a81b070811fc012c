import type { Parameter, Parameters } from '../sdk/index.js';
import { BLOCK_FRAMES, UserError } from '../sdk/index.js';
import { fromNumber } from '../sdk/parameter-values.js';
import type { Measurement } from './findings.js';
import { awkwardPlaces, describePlace, round, type Place } from './places.js';
import { responseOf } from './response.js';
import { noise, record, type Take } from './signal.js';
import { startWith, type Trial } from './trial.js';

/** 120 dB over full scale: finite in name only. */
const RUNAWAY = 1e6;

const SIGNALS: Readonly<Record<string, Take['signal']>> = {
  silence: () => 0,
  noise,
  'a constant': () => 1,
};

type Setting = Record<string, number>;

/** The values to try, as the engine holds them, from the lowest to the highest. */
export function valuesToTry(parameter: Parameter): number[] {
  if (parameter.type === 'boolean') return [0, 1];
  if (parameter.type === 'choice') return parameter.choices.map((_, index) => index);
  const { min, max } = parameter;
  const inside = [min + (max - min) / 4, (min + max) / 2, 0].filter((n) => n > min && n < max);
  return [...new Set([min, ...inside, max])];
}

/** Each parameter over its range alone, then all of them at either end together. */
function settingsOf(declared: Parameters): Setting[] {
  const ranges = Object.entries(declared).map(([id, one]) => [id, valuesToTry(one)] as const);
  const ends = [Math.min, Math.max].map((end) =>
    Object.fromEntries(ranges.map(([id, values]) => [id, end(...values)])),
  );
  return [
    ...ranges.flatMap(([id, values]) => values.map((value) => ({ [id]: value }))),
    ...(ranges.length > 1 ? ends : []),
  ];
}

function expectFinite(values: ArrayLike<number>, output: number | undefined, when: string): void {
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) < RUNAWAY) continue;
    throw new UserError(
      `output ${(output ?? i) + 1} is ${values[i]} ${when}`,
      'Look for a division by zero, the root of a negative number, an index out of range, or a filter that runs away.',
    );
  }
}

function sweep(trial: Trial, places: readonly Place[], setting = ''): void {
  if (trial.built.kind === 'gain') {
    const response = responseOf(trial);
    for (const at of places) {
      const when = `at ${describePlace(at)}${setting}`;
      expectFinite(response(at), undefined, when);
      expectFinite(trial.delays ?? [], undefined, `seconds late ${when}`);
    }
    return;
  }
  const listen = (take: Take, when: string): void =>
    record(trial, take).forEach((track, c) => expectFinite(track, c, when + setting));
  trial.reset();
  for (const [name, signal] of Object.entries(SIGNALS)) {
    listen({ signal, length: 16 * BLOCK_FRAMES }, `when the input is ${name}`);
  }
  if (trial.setup.role === 'transform') return;
  for (const at of places) listen({ at, length: BLOCK_FRAMES }, `at ${describePlace(at)}`);
}

export function checkFinite(trial: Trial, grid: readonly Place[]): Measurement {
  sweep(trial, [...grid, ...awkwardPlaces(trial.setup.layout)]);
  return { text: 'no NaN or infinity' };
}

/** Leaves the parameters as it found them. Those that need a new instance are tried if `rebuild`. */
export async function checkParameterRanges(trial: Trial, rebuild: boolean): Promise<void> {
  const { parameters } = trial.built;
  const { declared, ids, numbers } = parameters;
  const initial = numbers.slice();
  const places = awkwardPlaces(trial.setup.layout);
  const swept = Object.entries(declared).filter(([, one]) => rebuild || !one.rebuild);
  for (const setting of settingsOf(Object.fromEntries(swept))) {
    const words = Object.entries(setting).map(([id, value]) => {
      return `${id} ${fromNumber(declared[id], round(value, 6))}`;
    });
    const described = `, with ${words.join(', ')}`;
    if (Object.keys(setting).some((id) => declared[id].rebuild)) {
      const rebuilt = await startWith(trial.setup, setting);
      if (rebuilt) sweep(rebuilt, places, described);
      rebuilt?.dispose();
      continue;
    }
    ids.forEach((id, i) => (numbers[i] = setting[id] ?? initial[i]));
    trial.update();
    sweep(trial, places, described);
  }
  numbers.set(initial);
  trial.update();
}
