import { UserError } from 'periphon/sdk';

/** How many recalls one Go may set off at the same instant, through follows and `do` steps. */
const MAX_CHAIN = 500;

/** Breaks a loop of recalls that only shows as it runs. All players share one. */
export class RecallLimit {
  private depth = 0;
  private chain = 0;

  nest(recall: () => void): void {
    this.chain = this.depth === 0 ? 0 : this.chain + 1;
    if (this.chain > MAX_CHAIN) {
      throw new UserError(
        'too many cues set each other off with no time between',
        'Put a "wait" or a "follow" time in the loop.',
      );
    }
    this.depth++;
    try {
      recall();
    } finally {
      this.depth--;
    }
  }
}
