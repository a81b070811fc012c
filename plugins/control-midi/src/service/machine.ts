// MIDI Machine Control: F0 7F <device> 06 <commands> F7.
import { UserError } from 'periphon/sdk';
import { decodeTime, encodeTime, type MidiTime } from './time.js';

/** The device ID that everything answers to. */
export const ALL_DEVICES = 0x7f;

/** The commands that carry no data, with their codes. */
export const MACHINE_ACTIONS = {
  stop: 0x01,
  play: 0x02,
  deferred_play: 0x03,
  forward: 0x04,
  rewind: 0x05,
  punch_in: 0x06,
  punch_out: 0x07,
  record_pause: 0x08,
  pause: 0x09,
  eject: 0x0a,
  chase: 0x0b,
  reset: 0x0d,
} as const;

export type MachineAction = keyof typeof MACHINE_ACTIONS;

export type MachineCommand =
  { readonly action: MachineAction } | { readonly action: 'locate'; readonly time: MidiTime };

const MACHINE = 0x06;
const LOCATE = 0x44;
/** Of locate's two forms, the one that carries its time. */
const TARGET = 0x01;
const ACTIONS = Object.keys(MACHINE_ACTIONS) as MachineAction[];

export function encodeMachine(command: MachineCommand, device = ALL_DEVICES): number[] {
  const body =
    command.action === 'locate'
      ? [LOCATE, 6, TARGET, ...encodeTime(command.time)]
      : [MACHINE_ACTIONS[command.action]];
  return [0xf0, 0x7f, device, MACHINE, ...body, 0xf7];
}

/** The commands in a message that are for `device`. Those not listed here are stepped over. */
export function decodeMachine(bytes: Uint8Array, device: number): MachineCommand[] {
  if (bytes[0] !== 0xf0 || bytes[1] !== 0x7f || bytes[3] !== MACHINE) return [];
  if (bytes[2] !== device && bytes[2] !== ALL_DEVICES) return [];
  const commands: MachineCommand[] = [];
  for (let at = 4, end = bytes.length - 1; at < end;) {
    const code = bytes[at++];
    // These carry a count, and that many bytes.
    if (code >= 0x40 && code <= 0x77) {
      const data = bytes.subarray(at + 1, (at += 1 + bytes[at]));
      const isLocate = code === LOCATE && data[0] === TARGET;
      if (at > end || (isLocate && data.length < 6))
        throw new UserError('the MMC command is cut short');
      if (isLocate) commands.push({ action: 'locate', time: decodeTime(data.subarray(1)) });
    }
    const action = ACTIONS.find((name) => MACHINE_ACTIONS[name] === code);
    if (action) commands.push({ action });
  }
  return commands;
}
