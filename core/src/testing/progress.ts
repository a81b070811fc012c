const HEARTBEAT_MILLISECONDS = 250;

let current = '';
let sent = 0;

/** Tells the parent process what is under way, for it to report if this one hangs or dies. */
export function announce(doing: string): void {
  current = doing;
  sent = Date.now();
  process.send?.(doing);
}

/** Shows that a long check is still getting somewhere. */
export function heartbeat(): void {
  if (Date.now() - sent > HEARTBEAT_MILLISECONDS) announce(current);
}
