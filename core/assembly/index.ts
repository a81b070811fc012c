export { isBeyond, vetTaps } from './aim-taps';
export { clear, copy, route, scale, addScaled, ramp, peaks, peak, sanitize } from './buffers';
export { interleave } from './interleave';
export { multiply } from './matrix';
export { mix } from './mix';
export { noise } from './noise';
export { decimate, resample } from './resample';
export { addTaps, feedLine } from './taps';
// Only so that they are not inlined into `mix`.
export { mixDenseRun, mixSparseRun } from './fast-path';
