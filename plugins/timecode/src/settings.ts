// The show's `Timecode { }` section.
import { expectNumber, parseQuantity, parseTimecode, readSection, UserError } from 'periphon/sdk';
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

function portOf(text: string, key: 'Input' | 'Output', count: number): Port {
  if (/^(midi|mtc)$/i.test(text)) return 'midi';
  const given = parseQuantity(text) ?? text;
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
  const given = show.settings('Timecode').length > 0;
  const read: Settings = { ...NO_SETTINGS, given, outputs: [], options: {} };
  const { options, outputs } = read;
  const keys: Record<string, (text: string) => unknown> = {
    Input: (text) => (read.input = portOf(text, 'Input', show.inputs.length)),
    Output(text) {
      const words = text.split(/[\s,]+/);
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
  const readers = Object.entries(keys).map(
    ([key, take]) => [key, (words: readonly Atom[]) => take(words.join(' '))] as const,
  );
  readSection(show, 'Timecode', Object.fromEntries(readers));
  return read;
}
