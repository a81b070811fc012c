import path from 'node:path';
import { originOfThrow } from '../kernel/import-file.js';
import { formatProblem, isUserError, toProblem, UserError } from '../sdk/index.js';
import { announce } from './progress.js';
import type { CheckName, CheckResult } from './report.js';

/** A check returns this when it passes, and throws a `UserError` when it fails. */
export interface Measurement {
  readonly text: string;
  /** Of several layouts, the one with the largest is reported. */
  readonly size?: number;
}

/** A failure by degrees. Of several layouts the worst is reported, so that its advice suits all. */
export class Shortfall extends UserError {
  constructor(
    readonly size: number,
    message: string,
    fix: string,
  ) {
    super(message, fix);
  }
}

interface Failure {
  readonly result: CheckResult;
  readonly size: number;
  /** The one that `result` describes comes first. */
  readonly places: ReadonlySet<string>;
}

const ORDER: readonly CheckName[] = [
  ...(['contract', 'finite', 'power', 'continuity', 'symmetry', 'direction'] as const),
  ...(['block size', 'reset', 'allocation'] as const),
];

/** A path as an author in the current folder would write it. */
export function shortPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('..') ? file : relative;
}

/** Anything thrown, as a failed check. `location` is the plugin's, to find its line in a stack. */
export function failureOf(
  check: CheckName,
  error: unknown,
  location: string,
  where = '',
): CheckResult {
  const meant = isUserError(error);
  const problem = toProblem(error, meant ? undefined : originOfThrow(error, location));
  const origin = problem.origin && { ...problem.origin, file: shortPath(problem.origin.file) };
  const message = `${where}${meant ? '' : 'it threw: '}${problem.message}`;
  return {
    check,
    status: 'failed',
    detail: formatProblem({ message, origin }),
    fix: meant ? problem.fix : 'A throw on the audio path silences the project. Handle this case.',
  };
}

/** Gathers each check's results over all the layouts into one. */
export class Findings {
  private readonly passes = new Map<CheckName, Measurement>();
  private readonly failures = new Map<CheckName, Failure>();

  constructor(
    private readonly location: string,
    private readonly waived: readonly CheckName[],
  ) {}

  /** Resolves to false if the check fails. One that measures nothing does not apply here. */
  async run(
    check: CheckName,
    place: string,
    measure: () => Measurement | undefined | Promise<Measurement | undefined>,
  ): Promise<boolean> {
    if (this.waived.includes(check)) return true;
    announce(`the ${check} check ran on ${place}`);
    try {
      const measured = await measure();
      const known = this.passes.get(check);
      if (measured && (!known || (measured.size ?? 0) > (known.size ?? 0))) {
        const text = measured.size ? `${measured.text} (${place})` : measured.text;
        this.passes.set(check, { ...measured, text });
      }
      return true;
    } catch (error) {
      this.fail(check, place, error);
      return false;
    }
  }

  fail(check: CheckName, place: string, error: unknown): void {
    const known = this.failures.get(check);
    const size = error instanceof Shortfall ? error.size : 0;
    if (known && size <= known.size + 0.01) {
      this.failures.set(check, { ...known, places: new Set([...known.places, place]) });
      return;
    }
    const result = failureOf(check, error, this.location, `on ${place}, `);
    this.failures.set(check, { result, size, places: new Set([place, ...(known?.places ?? [])]) });
  }

  results(): CheckResult[] {
    return ORDER.flatMap((check): CheckResult[] => {
      const failure = this.failures.get(check);
      if (failure) {
        const { result, places } = failure;
        const [, ...others] = places;
        const more = others.length > 0 ? `\nIt also fails on ${others.join(', ')}.` : '';
        return [{ ...result, detail: result.detail + more }];
      }
      if (this.waived.includes(check)) {
        return [{ check, status: 'waived', detail: 'the patch declares that it does not apply' }];
      }
      const passed = this.passes.get(check);
      return passed ? [{ check, status: 'passed', detail: passed.text }] : [];
    });
  }
}
