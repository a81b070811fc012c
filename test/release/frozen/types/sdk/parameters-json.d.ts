import type { Parameters } from './parameters.js';
/**
 * Reads the text of a parameters.json, the format of bbx_audio. A parameter's index is its place in
 * the list. Throws one `UserError` that names every faulty parameter, with its line in `file`.
 */
export declare function parseParameters(text: string, file?: string): Parameters;
