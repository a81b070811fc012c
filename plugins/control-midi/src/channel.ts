// The channel messages, between their bytes and their words.
import { expectNumber, parseAtom, UserError, type NumberRule } from 'periphon/sdk';

export const DATA = { min: 0, max: 127, integer: true } as const;
const BEND = { min: -8192, max: 8191, integer: true } as const;
const CHANNEL = { min: 1, max: 16, integer: true } as const;

export interface ChannelForm {
  readonly status: number;
  /** What tells it from others of its kind on a channel. */
  readonly number?: string;
  readonly value: string;
  readonly range: Required<NumberRule>;
}

export const FORMS = {
  note_off: { status: 0x80, number: 'note', value: 'velocity', range: DATA },
  note_on: { status: 0x90, number: 'note', value: 'velocity', range: DATA },
  key_pressure: { status: 0xa0, number: 'note', value: 'pressure', range: DATA },
  cc: { status: 0xb0, number: 'controller', value: 'value', range: DATA },
  program: { status: 0xc0, value: 'program', range: DATA },
  pressure: { status: 0xd0, value: 'pressure', range: DATA },
  bend: { status: 0xe0, value: 'value', range: BEND },
} as const satisfies Record<string, ChannelForm>;

export type ChannelKind = keyof typeof FORMS;

export interface ChannelMessage {
  readonly kind: ChannelKind;
  /** From 1. */
  readonly channel: number;
  readonly number?: number;
  readonly value: number;
}

const KINDS = Object.keys(FORMS) as ChannelKind[];

export function decodeChannel([status, first, second]: Uint8Array): ChannelMessage | undefined {
  const kind = KINDS.find((one) => FORMS[one].status === (status & 0xf0));
  if (!kind) return undefined;
  const channel = (status & 0x0f) + 1;
  if (kind === 'bend') return { kind, channel, value: first + (second << 7) + BEND.min };
  if ('number' in FORMS[kind]) return { kind, channel, number: first, value: second };
  return { kind, channel, value: first };
}

export function encodeChannel({ kind, channel, number, value }: ChannelMessage): number[] {
  const status = FORMS[kind].status + channel - 1;
  if (kind === 'bend') return [status, (value - BEND.min) & 0x7f, (value - BEND.min) >> 7];
  return number === undefined ? [status, value] : [status, number, value];
}

/** Reads the words after `name`: a channel, the kind's number if it has one, and perhaps a value. */
export function parseChannel(
  name: string,
  kind: ChannelKind,
  words: readonly string[],
): Omit<ChannelMessage, 'value'> & { readonly value?: number } {
  const form: ChannelForm = FORMS[kind];
  const parts = ['channel', form.number ?? [], form.value].flat();
  if (words.length < parts.length - 1 || words.length > parts.length)
    throw new UserError(`"${name}" has ${words.length} numbers`, usageOf(name, kind));
  const atoms = words.map(parseAtom);
  const value = atoms.at(parts.length - 1);
  return {
    kind,
    channel: expectNumber(atoms[0], 'the channel', CHANNEL),
    number:
      form.number === undefined ? undefined : expectNumber(atoms[1], `the ${form.number}`, DATA),
    value: value === undefined ? undefined : expectNumber(value, `the ${form.value}`, form.range),
  };
}

export function usageOf(name: string, kind: ChannelKind): string {
  const { number, value }: ChannelForm = FORMS[kind];
  return `Write: ${name} <channel>${number ? ` <${number}>` : ''} <${value}>`;
}
