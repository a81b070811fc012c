import { UserError } from 'periphon/sdk';

/** How many recalls one Go may set off at the same instant, through follows and `do` steps. */
const MAX_CHAIN = 500;
/** How deep steps may recall cues whose steps recall cues. The call stack ran out at 250. */
const MAX_WITHIN = 100;

/** Breaks a loop of recalls that only shows as it runs. All players share one. */
export class RecallLimit {
  private depth = 0;
  private within = 0;
  private chain = 0;

  /** Whatever `recall` sets off at once belongs to one chain. */
  nest(recall: () => void): void {
    this.chain = this.depth === 0 ? 0 : this.chain + 1;
    if (this.chain > MAX_CHAIN || this.within >= MAX_WITHIN) {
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

  /** As `nest`, for the steps of one cue. */
  perform(steps: () => void): void {
    this.nest(() => {
      this.within++;
      try {
        steps();
      } finally {
        this.within--;
      }
    });
  }
}
