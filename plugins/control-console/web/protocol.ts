// All that the page takes from the server's code.
export * from '../src/protocol.js';
export type { Request, Watch } from '../src/requests.js';
export * from '../src/plain.js';
export type { CallInput, CallName, CallResult } from '../src/editing/calls.js';
export type { PatchView } from '../src/editing/rig-calls.js';
