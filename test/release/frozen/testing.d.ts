// What periphon/testing declared in 0.1.0.
import type { Atom, Layout, Seconds } from './sdk.js';
export interface KitOptions {
    readonly patch?: string;
    readonly args?: readonly Atom[];
    readonly messages?: readonly (readonly Atom[])[];
    readonly layouts?: readonly (string | Layout)[];
    readonly plots?: string;
    readonly timeout?: Seconds;
}
export type CheckName = 'contract' | 'finite' | 'power' | 'continuity' | 'symmetry' | 'direction' | 'block size' | 'reset' | 'allocation';
export interface CheckResult {
    readonly check: CheckName;
    readonly status: 'passed' | 'failed' | 'waived';
    readonly detail: string;
    readonly fix?: string;
}
export interface PatchReport {
    readonly patch: string;
    readonly role: 'panner' | 'transform';
    readonly layouts: readonly string[];
    readonly checks: readonly CheckResult[];
    readonly notes: readonly string[];
    readonly cost?: {
        readonly layout: string;
        readonly nanoseconds: number;
        readonly share: number;
    };
    readonly plots: readonly string[];
}
export interface PluginReport {
    readonly package: string;
    readonly version: string;
    readonly passed: boolean;
    readonly checks: readonly CheckResult[];
    readonly patches: readonly PatchReport[];
}
export declare function formatReport(report: PluginReport): string;
export declare function testPlugin(target: string | URL, options?: KitOptions): Promise<PluginReport>;
export declare function assertConforms(target: string | URL, options?: KitOptions): Promise<void>;
