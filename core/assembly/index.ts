export { clear, copy, route, scale, addScaled, ramp, peaks, peak, sanitize } from './buffers';
export { interleave } from './interleave';
export { mix, multiply } from './mix';
export { noise } from './noise';
export { resample } from './resample';
