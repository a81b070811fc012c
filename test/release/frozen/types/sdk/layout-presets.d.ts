import { type Layout } from './layout.js';
export declare const LAYOUT_PRESETS: readonly string[];
/** An even ring: channel 1 in front, the rest clockwise. */
export declare function ringLayout(count: number): Layout;
/** Undefined when the name is no preset. */
export declare function presetLayout(name: string): Layout | undefined;
