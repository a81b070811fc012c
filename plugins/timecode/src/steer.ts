import { clamp, type Player, type Seconds } from 'periphon/sdk';

/** An error is made up over about this long, but never by more than 5 cents. */
const SETTLE: Seconds = 0.5;
const MOST_PULL = 0.003;
/** Within both of these a file is left at its own rate, where it is played with no filter. */
const NEAR: Seconds = 0.2e-3;
const SAME_SPEED = 5e-4;

export interface Goal {
  /** How far into its sound it should be now. */
  readonly due: Seconds;
  readonly speed: number;
  /** Further off than this, it jumps. */
  readonly tolerance: Seconds;
}

/** One step of bringing a player to its goal. With `afresh` it jumps there. */
export function steer(player: Player, { due, speed, tolerance }: Goal, afresh: boolean): void {
  const error = Math.max(0, due) - player.elapsed;
  if (afresh || Math.abs(error) > tolerance)
    player.locate(due, Math.abs(speed - 1) > SAME_SPEED ? speed : 1);
  else if (player.pace !== 1 || Math.abs(error) > NEAR)
    player.setPace(speed + clamp(error / SETTLE, -MOST_PULL, MOST_PULL));
}
