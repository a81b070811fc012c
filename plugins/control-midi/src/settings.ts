import { didYouMean, expectNumber, toProblem, UserError } from 'periphon/sdk';
import type { Atom, Located, ShowInfo } from 'periphon/sdk';

/** The `Midi` section of the show's config. */
export interface MidiSettings {
  /** Names of ports, or parts of names. */
  readonly inputs: readonly Located<string>[];
  readonly outputs: readonly Located<string>[];
  readonly deviceId: number;
}

export const DEFAULTS: MidiSettings = { inputs: [], outputs: [], deviceId: 1 };

const KEYS = ['In', 'Out', 'DeviceId'];

export function readSettings(show: Pick<ShowInfo, 'settings'>): MidiSettings {
  let settings = DEFAULTS;
  const read = (
    key: string,
    value: readonly Atom[],
    port: Located<string>,
  ): Partial<MidiSettings> => {
    if (key === 'in') return { inputs: [...settings.inputs, port] };
    if (key === 'out') return { outputs: [...settings.outputs, port] };
    if (key === 'deviceid')
      return { deviceId: expectNumber(value[0], 'DeviceId', { min: 0, max: 127, integer: true }) };
    throw new UserError(
      `Midi has no key "${key}"`,
      `${didYouMean(key, KEYS)}It has ${KEYS.join(', ')}.`,
    );
  };
  for (const { key, value, origin } of show.settings('Midi')) {
    try {
      settings = { ...settings, ...read(key, value, { value: value.join(' '), origin }) };
    } catch (error) {
      const { message, fix } = toProblem(error);
      throw new UserError(message, fix, origin);
    }
  }
  return settings;
}
