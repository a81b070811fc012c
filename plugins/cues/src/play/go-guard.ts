import { UserError, type Clock, type Frames, type Seconds } from 'periphon/sdk';

/** Keeps a button that bounces, or a nervous hand, from firing two cues. */
export class GoGuard {
  /** By player, the frame of the last Go that was taken. */
  private readonly taken = new Map<number, Frames>();
  private waived = false;

  constructor(private readonly clock: Clock) {}

  /** Throws if the player's last Go was less than `guard` ago. */
  take(player: number, guard: Seconds): void {
    if (this.waived) return;
    const since = (this.clock.now - (this.taken.get(player) ?? -Infinity)) / this.clock.sampleRate;
    if (guard > 0 && since < guard) {
      throw new UserError(
        `this Go is ignored: it came ${Math.max(0, Math.floor(1000 * since))} ms after the last`,
        `The cue file's go_guard is ${guard} s.`,
      );
    }
    this.taken.set(player, this.clock.now);
  }

  /** For a step: a Go that a cue gives is meant, however soon it comes. */
  waive(action: () => void): void {
    const outer = this.waived;
    this.waived = true;
    try {
      action();
    } finally {
      this.waived = outer;
    }
  }
}
