import type { Controls, PointDeclaration } from 'periphon/sdk';
import { FIRST_GROUP, FORMATS, type ShowAddress } from './msc/codec.js';
import { ALL_DEVICES } from './service/index.js';
import { DEFAULTS, type MidiSettings } from './settings.js';

export type Way = 'in' | 'out';

const flag = (on: boolean): PointDeclaration => ({ type: 'boolean', default: on });
/** -1 leaves it to the config. */
const override = (max: number): PointDeclaration => {
  return { type: 'float', min: -1, max, interval: 1, default: -1 };
};

/** The points below `midi/`, by which a cue changes what the config's `Midi` section has set. */
export class Switches {
  settings: MidiSettings = DEFAULTS;
  readonly counts = { in: 0, out: 0 };

  constructor(private readonly controls: Controls) {
    const points = new Map([
      ...(['in', 'out'] as const).flatMap((way): [string, PointDeclaration][] => [
        [`midi/${way}/enabled`, flag(true)],
        [`midi/${way}/monitor`, flag(false)],
        [
          `midi/${way}/count`,
          { type: 'float', min: 0, max: Infinity, default: 0, read: () => this.counts[way] },
        ],
      ]),
      ['midi/device', override(127)],
      ['midi/program_channel', override(16)],
      ['midi/msc/enabled', flag(true)],
      ['midi/msc/format', override(127)],
    ]);
    controls.provide((path) => points.get(path));
  }

  get deviceId(): number {
    return this.number('device') ?? this.settings.deviceId;
  }

  /** 0 is none. */
  get programChannel(): number {
    return this.number('program_channel') ?? this.settings.programChannel;
  }

  isOn(point: `${Way | 'msc'}/enabled` | `${Way}/monitor`): boolean {
    return this.controls.get(`midi/${point}`) === true;
  }

  /** Whether an MSC message is meant for this show. */
  takes({ device, format }: ShowAddress): boolean {
    const { groups, formats } = this.settings;
    const devices = [ALL_DEVICES, this.deviceId, ...groups.map((group) => FIRST_GROUP + group - 1)];
    const own = [this.number('msc/format') ?? formats].flat();
    const fits = format === FORMATS.all || own.includes(FORMATS.all) || own.includes(format);
    return this.isOn('msc/enabled') && devices.includes(device) && fits;
  }

  private number(point: string): number | undefined {
    const value = Math.round(Number(this.controls.get(`midi/${point}`)));
    return value < 0 ? undefined : value;
  }
}
