// The kernels of the SDK's signal processing. Arguments named for data are byte addresses.
export { accumulate, addBlock, admit, clear, fold, unfold } from './convolve';
export { forward, forwardPass, inverse, inversePass } from './fft';
export { feedLine, readLine } from './moving-delay';
