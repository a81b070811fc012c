import { formatProblem, isUserError, toProblem, UserError } from './index.js';
import type { Origin, Problem } from './index.js';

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

  /** Records a `UserError`; anything else is a bug, and is thrown on. */
  catch(error: unknown, origin?: Origin): undefined {
    if (!isUserError(error)) throw error;
    this.errors.push(...problemsOf(error, origin));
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
