import { expectNumber, onlyWord, readSection, UserError } from 'periphon/sdk';
import type { Atom, Located, NumberRule, Origin, ShowInfo } from 'periphon/sdk';
import { DATA } from './channel.js';
import { FORMATS, parseFormat } from './msc/codec.js';

/** The `Midi` section of the show's config. */
export interface MidiSettings {
  /** Names of ports, or parts of names. */
  readonly inputs: readonly Located<string>[];
  readonly outputs: readonly Located<string>[];
  readonly deviceId: number;
  /** MSC's, from 1. */
  readonly groups: readonly number[];
  readonly formats: readonly number[];
  /** 0 is none. */
  readonly programChannel: number;
}

export const DEFAULTS: MidiSettings = {
  inputs: [],
  outputs: [],
  deviceId: 1,
  groups: [],
  // Lighting desks send their own format, whatever the device that is to follow them.
  formats: [FORMATS.sound, FORMATS.lighting, FORMATS.video],
  programChannel: 0,
};

const MOST_PORTS = 32;

function withPort(
  ports: readonly Located<string>[],
  words: readonly Atom[],
  origin: Origin,
): Located<string>[] {
  if (ports.length === MOST_PORTS)
    throw new UserError(`there may be at most ${MOST_PORTS} ports each way`);
  return [...ports, { value: words.join(' '), origin }];
}

export function readSettings(show: Pick<ShowInfo, 'settings'>): MidiSettings {
  const settings = { ...DEFAULTS };
  const upTo = (max: number, min = 0): NumberRule => ({ min, max, integer: true });
  readSection(show, 'Midi', {
    In: (words, origin) => (settings.inputs = withPort(settings.inputs, words, origin)),
    Out: (words, origin) => (settings.outputs = withPort(settings.outputs, words, origin)),
    DeviceId: (words) => (settings.deviceId = expectNumber(onlyWord(words), 'DeviceId', DATA)),
    Groups: (words) =>
      (settings.groups = words.map((word) => expectNumber(word, 'a group', upTo(15, 1)))),
    Formats: (words) => (settings.formats = words.map((word) => parseFormat(String(word)))),
    ProgramChannel: (words) =>
      (settings.programChannel = expectNumber(onlyWord(words), 'ProgramChannel', upTo(16))),
  });
  return settings;
}
