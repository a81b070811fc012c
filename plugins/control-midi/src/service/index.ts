// `periphon-control-midi/service`: what other plugins may use.
export * from './machine.js';
export * from './midi.js';
export * from './time.js';
