import { boolean, float, type Controls, type PointDeclaration } from 'periphon/sdk';
import type { Events } from '../events.js';
import { PLAYERS } from '../service/index.js';
import { POSITION, type Player } from './player.js';
import type { Transport } from './transport.js';

const OF_PLAYER = /^automation\/([1-9]\d*)\/(.*)/;

const count = (initial: number): PointDeclaration =>
  float({ min: -1, max: 1e9, default: initial, interval: 1 });

const READINGS = new Map<string, (player: Player) => number>([
  ['list', (player) => player.list?.id ?? -1],
  ['size', (player) => player.list?.entries.length ?? 0],
  ['next', (player) => player.next],
  ['next/cue', (player) => player.cues[player.next]?.id ?? -1],
]);

function declare(transport: Transport, path: string): PointDeclaration | undefined {
  if (path === 'automation/view') {
    const read = (): string =>
      JSON.stringify({ players: transport.playerStatus(), fades: transport.fadeStatus() });
    return { type: 'text', default: '', read };
  }
  if (path === 'automation/remaining') {
    return { ...count(0), read: () => Math.ceil(transport.remaining) };
  }
  const [, number, leaf] = OF_PLAYER.exec(path) ?? [];
  if (!(Number(number) <= PLAYERS)) return undefined;
  if (leaf === 'enabled') return boolean({ default: true });
  const reading = READINGS.get(leaf);
  if (reading) return { ...count(-1), read: () => reading(transport.player(Number(number))) };
  const initial = Object.entries(POSITION).find(([key]) => key === leaf)?.[1];
  return initial === undefined ? undefined : count(initial);
}

/** The players' points. Their places are kept there, so each change of place passes through here. */
export function provideAutomation(controls: Controls, transport: Transport, events: Events): void {
  controls.provide((path) => declare(transport, path));
  controls.subscribe(({ path, value }) => {
    const [, number, leaf] = OF_PLAYER.exec(path) ?? [];
    if (!number) return;
    const player = transport.player(Number(number));
    if (leaf === 'enabled') player.performer.timeline[value ? 'resume' : 'pause']();
    events.emit({ type: 'player', player: player.number });
  });
}
