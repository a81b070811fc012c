import { formatProblem, isUserError, toProblem, UserError } from './errors.js';
import type { Origin, Problem } from './errors.js';

/** Several problems thrown as one, so that all of them can be shown at once. */
export class ProblemsError extends UserError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map((problem) => formatProblem(problem)).join('\n'));
  }
}

/** The problems in anything thrown. */
export function problemsOf(error: unknown, origin?: Origin): readonly Problem[] {
  // Not `instanceof`: each of the host's bundles has its own copy of the class.
  const several = isUserError(error) && 'problems' in error;
  return several ? (error as ProblemsError).problems : [toProblem(error, origin)];
}

/** Collects what is wrong, so that reading can go on and report everything. */
export class Problems {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  error(message: string, fix?: string, origin?: Origin): void {
    this.errors.push({ message, fix, origin });
  }

  warn(message: string, fix?: string, origin?: Origin): void {
    this.warnings.push({ message, fix, origin });
  }

  /** A file can give more than `push` takes as arguments. */
  addWarnings(warnings: readonly Problem[]): void {
    for (const warning of warnings) this.warnings.push(warning);
  }

  /** Records a `UserError`; anything else is a bug, and is thrown on. */
  catch(error: unknown, origin?: Origin): undefined {
    if (!isUserError(error)) throw error;
    for (const problem of problemsOf(error, origin)) this.errors.push(problem);
    return undefined;
  }

  attempt<T>(origin: Origin | undefined, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      return this.catch(error, origin);
    }
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new ProblemsError(this.errors);
  }
}

/** With more faulty items, it is the wrong file. */
const MOST_FAULTY_ITEMS = 20;

/** As `map`, but goes on after a `UserError`, and then throws them together. */
export function readEach<T, R>(items: readonly T[], read: (item: T, index: number) => R): R[] {
  const problems = new Problems();
  const results = items.map((item, index) =>
    problems.errors.length < MOST_FAULTY_ITEMS
      ? problems.attempt(undefined, () => read(item, index))
      : undefined,
  );
  if (problems.errors.length !== 1) problems.throwIfAny();
  for (const { message, fix, origin } of problems.errors) throw new UserError(message, fix, origin);
  return results as R[];
}
