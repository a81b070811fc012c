import { float, type PointDeclaration } from 'periphon/sdk';

export const LABEL: PointDeclaration = { type: 'text', default: '' };
export const GAIN = float({ min: -Infinity, max: 24, default: 0, unit: 'dB' });
/** CueStation counts, and any number above 0 is on. */
export const ISOLATE = float({ min: 0, max: 127, default: 0, interval: 1 });
