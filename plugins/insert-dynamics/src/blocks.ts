// For other plugins: the strip on each input, output and aux has these dynamics too.
export { Dynamics } from './dynamics.js';
export { Envelopes, Slot } from './envelopes.js';
export { DEEPEST, parametersWith } from './parameters.js';
