import { computed, signal } from '@preact/signals';
import { send } from '../link/socket.js';
import { state } from '../link/state.js';

/** Milliseconds. A Go that comes this soon after the last is a bounce or a slip. */
const DOUBLE_PRESS = 250;
let lastGo = -Infinity;

export const chosenPlayer = signal(1);
/** The one that this page's list, Go and arrows are for. */
export const shownPlayer = computed(() => {
  const players = state.players.value;
  return players.find(({ number }) => number === chosenPlayer.value) ?? players.at(0);
});

// These go as messages, and not as calls of the service, so that a score records them.
export function go(player: number, { timeStamp }: Event): void {
  if (timeStamp - lastGo < DOUBLE_PRESS) return;
  lastGo = timeStamp;
  send('/do', 'go', player);
}
export const moveBy = (player: number, count: number): void => send('/do', 'moveby', count, player);
export const masterStop = (): void => send('/do', 'stop', 'all');
export const panic = (): void => send('/do', 'panic');
