// MIDI Show Control: F0 7F <device> 02 <format> <command> <data> F7.
import { expectNumber, parseAtom, UserError } from 'periphon/sdk';
import { DATA } from '../channel.js';
import { encodeTime } from '../service/index.js';
import { END_OF_SYSEX, hex, SYSEX } from '../wire.js';
import { oneOf, parseTime } from '../words.js';

export const FORMATS = {
  lighting: 0x01,
  sound: 0x10,
  machinery: 0x20,
  video: 0x30,
  projection: 0x40,
  process: 0x50,
  pyro: 0x60,
  all: 0x7f,
} as const;

/** Group 1 of 15 has this device ID. */
export const FIRST_GROUP = 0x70;

/** Each with what its data holds. */
const COMMANDS = {
  go: [0x01, 'cue'],
  stop: [0x02, 'cue'],
  resume: [0x03, 'cue'],
  timed_go: [0x04, 'time and cue'],
  load: [0x05, 'cue'],
  set: [0x06, 'control'],
  fire: [0x07, 'macro'],
  all_off: [0x08, 'nothing'],
  restore: [0x09, 'nothing'],
  reset: [0x0a, 'nothing'],
  go_off: [0x0b, 'cue'],
  'standby+': [0x11, 'list'],
  'standby-': [0x12, 'list'],
  'sequence+': [0x13, 'list'],
  'sequence-': [0x14, 'list'],
} as const;

export type ShowAction = keyof typeof COMMANDS;
export const SHOW_ACTIONS = Object.keys(COMMANDS) as ShowAction[];

export interface ShowCommand {
  readonly action: ShowAction;
  readonly cue?: string;
  readonly list?: string;
  /** FIRE's macro, or SET's control. */
  readonly number?: number;
  readonly value?: number;
}

export interface ShowAddress {
  readonly device: number;
  readonly format: number;
}

const SHOW_CONTROL = 0x02;
const LONGEST_MESSAGE = 128;
const TIME_BYTES = 5;
export const FOURTEEN_BITS = { min: 0, max: 16383, integer: true } as const;

/** Undefined for a message that is not MSC. */
export function addressOf(bytes: Uint8Array): ShowAddress | undefined {
  if (bytes[0] !== SYSEX || bytes[1] !== 0x7f || bytes[3] !== SHOW_CONTROL) return undefined;
  if (bytes.length < 7) throw new UserError('the MSC message is cut short');
  return { device: bytes[2], format: bytes[4] };
}

/** A cue, a list and a path, with a 0 between. Desks leave any of them empty. */
function numbersIn(data: Uint8Array): (string | undefined)[] {
  const text = String.fromCharCode(...data);
  if (/[^\0 -~]/.test(text)) throw new UserError(`the MSC cue number ${hex(data)} is not text`);
  return text.split('\0').map((part) => part.trim() || undefined);
}

export function decodeShow(bytes: Uint8Array): ShowCommand {
  if (bytes.length > LONGEST_MESSAGE)
    throw new UserError(`an MSC message may have at most ${LONGEST_MESSAGE} bytes`);
  const action = SHOW_ACTIONS.find((name) => COMMANDS[name][0] === bytes[5]);
  if (!action) throw new UserError(`the MSC command ${hex([bytes[5]])} is not supported`);
  const [data, holds] = [bytes.subarray(6, -1), COMMANDS[action][1]];
  const least = { 'time and cue': TIME_BYTES, control: 4, macro: 1, cue: 0, list: 0, nothing: 0 }[
    holds
  ];
  if (data.length < least) throw new UserError(`MSC's ${action.toUpperCase()} is cut short`);
  if (holds === 'control')
    return { action, number: data[0] + (data[1] << 7), value: data[2] + (data[3] << 7) };
  if (holds === 'macro') return { action, number: data[0] };
  if (holds === 'nothing') return { action };
  const [first, second] = numbersIn(data.subarray(least));
  return holds === 'list' ? { action, list: first } : { action, cue: first, list: second };
}

function numberBytes(words: readonly string[]): number[] {
  const bad = words.find((word) => !/^\d[\d.]*$/.test(word));
  if (bad !== undefined)
    throw new UserError(`"${bad}" is not an MSC number`, 'Use digits and points, as in 25.5.');
  return [...Buffer.from(words.join('\0'), 'latin1')];
}

const USAGE = {
  cue: '[cue] [list] [path]',
  'time and cue': '<time> [cue] [list] [path]',
  control: '<control> <value>',
  macro: '<macro>',
  list: '[list]',
  nothing: '',
};

function dataOf(action: ShowAction, words: readonly string[], rate?: number): number[] {
  const holds = COMMANDS[action][1];
  const most = USAGE[holds].match(/\S+/g)?.length ?? 0;
  if (words.length > most)
    throw new UserError(
      `"${words[most]}" is one word too many`,
      `Write: ${action} ${USAGE[holds]}`,
    );
  const atoms = words.map(parseAtom);
  if (action === 'load' && words.length === 0) throw new UserError('the cue to load is missing');
  if (holds === 'macro') return [expectNumber(atoms[0], 'the macro', DATA)];
  if (holds === 'time and cue')
    return [...encodeTime(parseTime(words[0], rate)), ...numberBytes(words.slice(1))];
  if (holds !== 'control') return numberBytes(words);
  return ['the control', 'the value'].flatMap((what, i) => {
    const number = expectNumber(atoms[i], what, FOURTEEN_BITS);
    return [number & 0x7f, number >> 7];
  });
}

/** From words such as `go 25.5 3`. */
export function encodeShow(
  [first, ...words]: readonly string[],
  { device, format }: ShowAddress,
  rate?: number,
): number[] {
  const action = oneOf(first, 'MSC command', SHOW_ACTIONS);
  const head = [SYSEX, 0x7f, device, SHOW_CONTROL, format, COMMANDS[action][0]];
  const bytes = [...head, ...dataOf(action, words, rate), END_OF_SYSEX];
  if (bytes.length <= LONGEST_MESSAGE) return bytes;
  throw new UserError(`an MSC message may have at most ${LONGEST_MESSAGE} bytes`);
}

export function parseFormat(word: string): number {
  const atom = parseAtom(word);
  if (typeof atom === 'number') return expectNumber(atom, 'the format', DATA);
  return FORMATS[oneOf(word, 'MSC format', Object.keys(FORMATS) as (keyof typeof FORMATS)[])];
}
