import type { LogEntry, Problem } from 'periphon/sdk';

/** After `change` the show runs, with more risk than it need have. After `fail` it does not run. */
export type Verdict = 'ok' | 'change' | 'fail' | 'skipped';

export interface Finding extends Problem {
  readonly check: string;
  readonly verdict: Verdict;
}

const LABELS: Record<Verdict, string> = {
  ok: 'ok',
  change: 'change',
  fail: 'FAIL',
  skipped: 'skipped',
};

/** The warnings and errors of a log. */
export function findingsIn(check: string, log: readonly LogEntry[]): Finding[] {
  return log
    .filter(({ level }) => level !== 'info')
    .map(({ level, message, fix, origin }) => ({
      check,
      verdict: level === 'error' ? 'fail' : 'change',
      message,
      fix,
      origin,
    }));
}

export function formatFinding({ check, verdict, message, fix, origin }: Finding): string {
  const head = LABELS[verdict].padEnd(9) + check.padEnd(11);
  const place = origin ? `${origin.file}${origin.line ? `:${origin.line}` : ''}: ` : '';
  const text = fix ? `${place}${message}\n${fix}` : place + message;
  return head + text.replaceAll('\n', `\n${' '.repeat(head.length)}`);
}

export function summary(findings: readonly Finding[]): string {
  const count = (wanted: Verdict): number =>
    findings.filter(({ verdict }) => verdict === wanted).length;
  if (count('fail') > 0)
    return `${count('fail')} to mend before a show can run, ${count('change')} more to change.`;
  return count('change') > 0 ? `${count('change')} to change.` : 'Nothing to change.';
}
