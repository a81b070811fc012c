// What `midi:` may say under `controls`, and which of those addresses a message reaches.
import type { ControlKind, ControlSurface } from 'periphon-cues/service';
import { expectNumber, parseAtom, UserError } from 'periphon/sdk';
import { DATA, encodeChannel, FORMS, parseChannel } from '../channel.js';
import type { ChannelKind, ChannelMessage } from '../channel.js';
import { FOURTEEN_BITS, SHOW_ACTIONS, type ShowCommand } from '../msc/codec.js';
import type { MidiService } from '../service/index.js';
import { oneOf, wordsOf } from '../words.js';
import { MACHINE_WORDS } from './steps.js';

const NAMES = ['note', 'cc', 'program', 'bend', 'pressure', 'key_pressure', 'msc', 'mmc'] as const;
const BUTTON = { travel: [0, 1], movable: false } as const;

const kindOf = (name: string): ChannelKind => (name === 'note' ? 'note_on' : (name as ChannelKind));

const spell = (...parts: (string | number | undefined)[]): string =>
  parts.filter((part) => part !== undefined).join(' ');

function readCommand(
  name: 'msc' | 'mmc',
  [first, ...words]: string[],
): ReturnType<ControlKind['read']> {
  const what = `${name.toUpperCase()} command`;
  const action = oneOf(first, what, name === 'msc' ? SHOW_ACTIONS : MACHINE_WORDS);
  const numbered = action === 'set' || action === 'fire';
  const spare = words.at(numbered ? 1 : 0);
  if (spare !== undefined) throw new UserError(`"${spare}" is one word too many`);
  if (!numbered) return { ...BUTTON, address: spell(name, action) };
  const [atom] = words.map(parseAtom);
  if (action === 'fire')
    return { ...BUTTON, address: spell(name, action, expectNumber(atom, 'the macro', DATA)) };
  const address = spell(name, action, expectNumber(atom, 'the control', FOURTEEN_BITS));
  return { address, travel: [0, FOURTEEN_BITS.max], movable: false };
}

export function controlKind(midi: Pick<MidiService, 'send'>): ControlKind {
  return {
    key: 'midi',
    read(written) {
      const [first, ...words] = wordsOf(written.text());
      const name = oneOf(first, 'MIDI control', NAMES);
      if (name === 'msc' || name === 'mmc') return readCommand(name, words);
      const { kind, channel, number, value } = parseChannel(name, kindOf(name), words);
      const { min, max } = FORMS[kind].range;
      const address = spell(name, channel, number, value);
      return { address, travel: [min, max], movable: value === undefined };
    },
    feedback(address, value) {
      const [name, ...words] = wordsOf(address);
      const control = parseChannel(name, kindOf(name), words);
      const { min, max } = FORMS[control.kind].range;
      midi.send(encodeChannel({ ...control, value: Math.min(Math.max(value, min), max) }));
    },
  };
}

/** A control with a value in its address is pressed by that value alone. */
export function takeChannel(surface: ControlSurface, message: ChannelMessage): void {
  const { kind, channel, number } = message;
  const name = kind === 'note_on' || kind === 'note_off' ? 'note' : kind;
  const value = kind === 'note_off' ? 0 : message.value;
  surface.take(spell(name, channel, number), value, value !== 0 || kind === 'program');
  surface.take(spell(name, channel, number, value), value, true);
}

/** False if it is not mapped. */
export function takeShow(
  surface: ControlSurface,
  { action, number, value = 1 }: ShowCommand,
): boolean {
  return surface.take(spell('msc', action, number), value, value !== 0);
}
