import type { Atom, Layout, Seconds } from '../sdk/index.js';
export interface KitOptions {
    /** Test only this patch. */
    readonly patch?: string;
    /** These three replace what the patch declares under `conformance`. */
    readonly args?: readonly Atom[];
    readonly messages?: readonly (readonly Atom[])[];
    readonly layouts?: readonly (string | Layout)[];
    /** A folder to draw each panner's plots in. */
    readonly plots?: string;
    /** How long the plugin may go without returning; 60 by default. */
    readonly timeout?: Seconds;
}
export type CheckName = 'contract' | 'finite' | 'power' | 'continuity' | 'symmetry' | 'direction' | 'block size' | 'reset' | 'allocation';
export interface CheckResult {
    readonly check: CheckName;
    readonly status: 'passed' | 'failed' | 'waived';
    /** The worst that was measured, or what went wrong and where. */
    readonly detail: string;
    /** For a failure: what to change. */
    readonly fix?: string;
}
export interface PatchReport {
    readonly patch: string;
    readonly role: 'panner' | 'transform';
    /** The layouts that it was tested on. */
    readonly layouts: readonly string[];
    /** A check that cannot apply to this kind of patch is left out. */
    readonly checks: readonly CheckResult[];
    /** What was not tested, and why. */
    readonly notes: readonly string[];
    /** For one block of one moving source, or of the whole transform. */
    readonly cost?: {
        readonly layout: string;
        readonly nanoseconds: number;
        /** Of one core, at 48 kHz. */
        readonly share: number;
    };
    /** The SVG files written. */
    readonly plots: readonly string[];
}
export interface PluginReport {
    readonly package: string;
    readonly version: string;
    readonly passed: boolean;
    /** Of the package as a whole. */
    readonly checks: readonly CheckResult[];
    readonly patches: readonly PatchReport[];
}
/** The report as `periphon plugin test` prints it. */
export declare function formatReport(report: PluginReport): string;
