import { LIMITS } from '../sdk/index.js';

/** How to take an edit back: give the file `bytes` again, if it still has `revision`. */
export interface UndoStep {
  readonly file: string;
  readonly summary: string;
  readonly bytes: Uint8Array | undefined;
  readonly revision: string;
}

/** Holds as much as the history on disk does, and forgets the oldest. */
export class UndoStack {
  private steps: UndoStep[] = [];

  get top(): UndoStep | undefined {
    return this.steps.at(0);
  }

  push(step: UndoStep): void {
    let total = 0;
    this.steps = [step, ...this.steps].filter(
      ({ bytes }, i) => i < LIMITS.versions && (total += bytes?.length ?? 0) <= LIMITS.historyBytes,
    );
  }

  pop(): void {
    this.steps.shift();
  }

  clear(): void {
    this.steps = [];
  }
}
