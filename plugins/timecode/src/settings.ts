// The show's `Timecode { }` section.
import {
  didYouMean,
  expectNumber,
  parseQuantity,
  parseTimecode,
  toProblem,
  UserError,
} from 'periphon/sdk';
import type { Atom, ControlValue, FloatParameter, ShowInfo, TimecodeLabel } from 'periphon/sdk';
import { OPTIONS, type OptionName } from './options.js';

/** A system input or output, from 1. */
export type Port = number | 'midi';

export interface Settings {
  /** Whether the show has the section. */
  given: boolean;
  input?: Port;
  outputs: Port[];
  start?: TimecodeLabel;
  autostart: boolean;
  options: Partial<Record<OptionName, ControlValue>>;
}

export const NO_SETTINGS: Settings = { given: false, outputs: [], autostart: false, options: {} };

function portOf(given: Atom, key: 'Input' | 'Output', count: number): Port {
  if (/^(midi|mtc)$/i.test(`${given}`)) return 'midi';
  const noun = key.toLowerCase();
  if (typeof given !== 'number' || !Number.isInteger(given) || given < 1)
    throw new UserError(
      `${key} cannot be "${given}"`,
      `Give the number of a system ${noun}, or midi.`,
    );
  if (given <= count) return given;
  throw new UserError(
    `there is no ${noun} ${given}: the show has ${count}`,
    `System ${noun}s count from 1 along the ${key}s line of the Configs section.`,
  );
}

function switchOf(text: string, key: string): boolean {
  if (/^(true|on|yes|1)$/i.test(text)) return true;
  if (/^(false|off|no|0)$/i.test(text)) return false;
  throw new UserError(`${key} cannot be "${text}"`, 'Give true or false.');
}

function numberOf(text: string, key: string, { min, max, unit }: FloatParameter): number {
  return expectNumber(parseQuantity(text, unit) ?? text, key, { min, max });
}

/** Takes `29.97 drop` and `25 fps` too. 29.97 alone is drop frame, as it is in MIDI. */
function rateOf(text: string): string {
  const word = text
    .toLowerCase()
    .replace(/\s|fps|-|frame/g, '')
    .replace('nondrop', 'nd');
  const name = /^29\.97(drop)?$/.test(word) ? '29.97df' : word;
  const { choices } = OPTIONS.rate;
  if (choices.includes(name)) return name;
  throw new UserError(`Rate cannot be "${text}"`, `Give one of ${choices.join(', ')}.`);
}

export function readSettings(show: ShowInfo): Settings {
  const lines = show.settings('Timecode');
  const read: Settings = { ...NO_SETTINGS, given: lines.length > 0, outputs: [], options: {} };
  const { options, outputs } = read;
  const keys: Record<string, (text: string, words: readonly Atom[]) => unknown> = {
    Input: (text, words) =>
      (read.input = portOf(words.length === 1 ? words[0] : text, 'Input', show.inputs.length)),
    Output(text) {
      const words = text.split(/[\s,]+/).map((word) => parseQuantity(word) ?? word);
      outputs.push(...words.map((word) => portOf(word, 'Output', show.outputs.length)));
      if (outputs.filter((port) => port !== 'midi').length > 1)
        throw new UserError(
          'LTC goes to only one output',
          'Keep one, and midi if you want MTC too.',
        );
    },
    Rate: (text) => (options.rate = rateOf(text)),
    Freewheel: (text) => (options.freewheel = numberOf(text, 'Freewheel', OPTIONS.freewheel)),
    Offset: (text) => (options.offset = numberOf(text, 'Offset', OPTIONS.offset)),
    Tolerance: (text) => (options.tolerance = numberOf(text, 'Tolerance', OPTIONS.tolerance)),
    Level: (text) => (options.level = numberOf(text, 'Level', OPTIONS.level)),
    Regenerate: (text) => (options.regenerate = switchOf(text, 'Regenerate')),
    Start: (text) => (read.start = parseTimecode(text, 'Start')),
    Autostart: (text) => (read.autostart = switchOf(text, 'Autostart')),
  };
  const names = Object.keys(keys);
  for (const { key, value, origin } of lines) {
    const name = names.find((one) => one.toLowerCase() === key);
    try {
      const fix = `${didYouMean(key, names)}Its keys are ${names.join(', ')}.`;
      if (!name) throw new UserError(`Timecode has no key "${key}"`, fix);
      keys[name](value.join(' '), value);
    } catch (error) {
      const { message, fix } = toProblem(error);
      throw new UserError(message, fix, origin);
    }
  }
  return read;
}
