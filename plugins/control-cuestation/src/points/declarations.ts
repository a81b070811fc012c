import { float, type PointDeclaration } from 'periphon/sdk';

export const LABEL: PointDeclaration = { type: 'text', default: '' };
export const GAIN = float({ min: -Infinity, max: 24, default: 0, unit: 'dB' });
/** CueStation counts, and any number above 0 is on. */
export const ISOLATE = float({ min: 0, max: 127, default: 0, interval: 1 });
export const SEND = float({ min: -Infinity, max: 24, default: -Infinity, unit: 'dB' });
export const VGROUPS = 128;
/** A VGroup's index from 0, or -1 for none. */
export const GROUP = float({ min: -1, max: VGROUPS - 1, default: -1, interval: 1 });
