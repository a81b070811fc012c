// `periphon-cues/service`: what a client of the cues needs. It loads nothing of their workings.
import { service } from 'periphon/sdk';
import type { Cues } from './cues.js';

export type * from './cues.js';
export * from './book.js';
export * from './kinds.js';
export * from './naming.js';
export * from './order.js';

/** List it under `requires`, and `host.service(CUES)` gives the cues. */
export const CUES = service<Cues>('cues');
