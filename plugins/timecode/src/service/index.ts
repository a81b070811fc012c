// `periphon-timecode/service`: what a client needs. It loads nothing of the workings.
import { service } from 'periphon/sdk';
import type { Timecode } from './timecode.js';

export * from './rates.js';
export * from './timecode.js';

export const TIMECODE = service<Timecode>('timecode');
