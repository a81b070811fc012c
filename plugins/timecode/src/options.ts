// The settings that are control points too, so that a cue or a message can change them.
import { boolean, choice, float, type Controls, type PointDeclaration } from 'periphon/sdk';
import { FRAME_RATES, type FrameRate } from './service/index.js';

export const PREFIX = 'timecode/';
const ON = { ...boolean(), default: true };

export const OPTIONS = {
  read: ON,
  cues: ON,
  chase: ON,
  regenerate: boolean(),
  rate: choice(['auto', ...FRAME_RATES.map(({ name }) => name)]),
  freewheel: float({ min: 0, max: 3600, default: 1, unit: 's' }),
  offset: float({ min: -1000, max: 1000, default: 0, unit: 'ms' }),
  tolerance: float({ min: 1, max: 2000, default: 10, unit: 'ms' }),
  level: float({ min: -60, max: 0, default: -12, unit: 'dB' }),
} as const satisfies Record<string, PointDeclaration>;

export type OptionName = keyof typeof OPTIONS;

export class Options {
  constructor(private readonly controls: Pick<Controls, 'get'>) {}

  isOn(name: 'read' | 'cues' | 'chase' | 'regenerate'): boolean {
    return this.controls.get(PREFIX + name) === true;
  }

  number(name: 'freewheel' | 'offset' | 'tolerance' | 'level'): number {
    return Number(this.controls.get(PREFIX + name));
  }

  get rate(): FrameRate | undefined {
    const chosen = this.controls.get(`${PREFIX}rate`);
    return FRAME_RATES.find(({ name }) => name === chosen);
  }
}
