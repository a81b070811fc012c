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

export type CheckName =
  | 'contract'
  | 'finite'
  | 'power'
  | 'continuity'
  | 'symmetry'
  | 'direction'
  | 'block size'
  | 'reset'
  | 'allocation';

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

const LABELS = { passed: 'ok', failed: 'FAILED', waived: 'waived' };

function row(label: string, topic: string, text: string): string {
  return `  ${label.padEnd(7)}${topic.padEnd(12)}${text.replaceAll('\n', `\n${' '.repeat(21)}`)}`;
}

function checkRow({ check, status, detail, fix }: CheckResult): string {
  return row(LABELS[status], check, fix ? `${detail}\n${fix}` : detail);
}

function patchRows({ patch, role, layouts, checks, notes, cost }: PatchReport): string[] {
  const rows = [
    `\n${patch}, as a ${role}${layouts.length > 0 ? `, on ${layouts.join(', ')}` : ''}`,
    ...checks.map(checkRow),
    ...notes.map((note) => row('', 'note', note)),
  ];
  if (!cost) return rows;
  const each = role === 'panner' ? 'for each moving source' : 'in all';
  const time = `${Math.round(cost.nanoseconds)} ns a block ${each} on ${cost.layout}`;
  return [...rows, row('', 'cost', `${time}: ${(100 * cost.share).toPrecision(2)}% of a core`)];
}

/** The report as `periphon plugin test` prints it. */
export function formatReport(report: PluginReport): string {
  const all = [report, ...report.patches].flatMap(({ checks }) => checks);
  const count = (status: CheckResult['status']): string =>
    `${all.filter((result) => result.status === status).length} ${status}`;
  return [
    `${report.package} ${report.version}`,
    ...report.checks.map(checkRow),
    ...report.patches.flatMap(patchRows),
    `\nChecks: ${count('passed')}, ${count('failed')}, ${count('waived')}`,
  ].join('\n');
}
