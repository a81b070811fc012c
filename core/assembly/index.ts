export { clear, copy, route, scale, addScaled, ramp, peaks, peak, sanitize } from './buffers';
export { interleave } from './interleave';
export { multiply } from './dense';
export { mix } from './mix';
export { noise } from './noise';
export { resample } from './resample';
