import type { Reporter, TestModule } from 'vitest/node';
import { NEEDS, needsIn, type Need } from './needs-table.js';

/** What was missing, how many tests wanted it, and how to get it. Empty if nothing was. */
export function skipSummary(notes: (string | undefined)[]) {
  const counts = new Map<Need, number>();
  for (const need of notes.flatMap(needsIn)) counts.set(need, (counts.get(need) ?? 0) + 1);
  const lines = [...counts]
    .sort()
    .map(([need, n]) => `  ${need} (${n} ${n === 1 ? 'test' : 'tests'}): ${NEEDS[need]}\n`);
  return lines.length ? `Skipped, since this machine lacks:\n${lines.join('')}` : '';
}

/** Ends the run by saying what was skipped. With PERIPHON_NO_SKIPS set, any skip fails the run. */
export class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const notes = skipped.map((test) => (test.result() as { note?: string }).note);
    process.stdout.write(skipSummary(notes));
    if (!process.env.PERIPHON_NO_SKIPS) return;
    for (const test of skipped) {
      console.error(`PERIPHON_NO_SKIPS is set, but this test did not run: ${test.fullName}`);
      process.exitCode = 1;
    }
  }
}
