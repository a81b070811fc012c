import { type KitOptions, type PluginReport } from './report.js';
/** Runs the conformance kit on a plugin's package folder, or on its single file. */
export declare function testPlugin(target: string | URL, options?: KitOptions): Promise<PluginReport>;
/** For any test runner: rejects with the report unless every check passes. */
export declare function assertConforms(target: string | URL, options?: KitOptions): Promise<void>;
