import { expectNumber, type Host, type Seconds } from 'periphon/sdk';
import type { Library } from '../book/library.js';
import { findItem } from '../book/lookup.js';
import type { Events } from '../events.js';
import type { Renumbering } from '../points/renumbering.js';
import type { Book, CueTransport, FadeAction, FadeStatus } from '../service/index.js';
import {
  PANIC,
  PLAYERS,
  WAIT_OR_FADE,
  type Reference,
  type Players,
  type PlayerStatus,
} from '../service/index.js';
import type { Panic } from './panic.js';
import type { RunTest } from './run.js';
import type { Playback } from './playback.js';
import type { Player } from './player.js';
import type { Timeline } from './timeline.js';

interface TransportParts {
  readonly host: Pick<Host, 'log'>;
  readonly library: Library;
  readonly events: Events;
  readonly panic: Panic;
  readonly playback: Playback;
  /** For waits and fades that came in messages, and belong to no player. */
  readonly manual: Timeline;
  createPlayer(number: number): Player;
}

/** The cue list players, one at a time or all together. */
export class Transport implements CueTransport {
  private readonly byNumber = new Map<number, Player>();

  constructor(private readonly parts: TransportParts) {}

  /** Player 1, and each other that has a list. */
  get listed(): Player[] {
    return this.players.filter(({ list, number }) => list || number === 1);
  }

  /** Until the last wait or fade has ended. */
  get remaining(): Seconds {
    return Math.max(...this.timelines.map(({ remaining }) => remaining));
  }

  get hasWaitingValues(): boolean {
    return this.timelines.some(({ hasWaitingValues }) => hasWaitingValues);
  }

  player(number: number): Player {
    expectNumber(number, 'the player', { min: 1, max: PLAYERS, integer: true });
    const player = this.byNumber.get(number) ?? this.parts.createPlayer(number);
    this.byNumber.set(number, player);
    return player;
  }

  go(who: Players): void {
    for (const player of this.among(who, ({ next }) => next >= 0)) player.go();
  }

  moveBy(count: number, who: Players): void {
    for (const player of this.among(who, ({ list }) => list !== undefined)) player.moveBy(count);
  }

  fades(action: FadeAction, who: Players): void {
    for (const player of this.among(who)) player.fades(action);
    if (who === 'all') this.parts.manual[action]();
  }

  stop(who: Players): void {
    for (const player of this.among(who)) player.stop();
  }

  masterStop(): void {
    const { events, playback } = this.parts;
    this.stopAll();
    for (const source of playback.files) playback.send(source, 'stop');
    events.emit({ type: 'stop', fade: 0 });
  }

  panic(seconds: Seconds = PANIC): void {
    const { host, events, panic } = this.parts;
    const fade = panic.start(expectNumber(seconds, 'the fade', WAIT_OR_FADE));
    this.stopAll();
    host.log.info(`panic: all files and tails fade out in ${fade} s`);
    events.emit({ type: 'stop', fade });
  }

  stopCue(reference: Reference): void {
    const { id } = findItem(this.parts.library.require(), 'cue', reference);
    const test: RunTest = (run) => run.kind === 'cue' && run.id === id;
    for (const { performer } of this.players) performer.stop(test);
  }

  playerStatus(): PlayerStatus[] {
    const index = (value: number): number | null => (value < 0 ? null : value);
    return this.listed.map((player) => ({
      number: player.number,
      list: player.list ? player.list.name || `List ${player.list.id}` : null,
      cues: player.cues.map(({ id, name, notes }, i) => {
        const { at, daily, follow } = player.list?.entries[i] ?? {};
        const when = at ?? daily?.text;
        return {
          id,
          name,
          ...(notes && { notes }),
          ...(when && { when }),
          ...(follow !== undefined && { follow }),
        };
      }),
      active: index(player.get('active') < player.cues.length ? player.get('active') : -1),
      next: index(player.next),
    }));
  }

  fadeStatus(): FadeStatus[] {
    return this.timelines.flatMap(({ fades }) => fades.status);
  }

  changeBook(book: Book | undefined, previous: Book): void {
    for (const player of this.players) player.changeBook(book, previous);
  }

  renumber(renumber: Renumbering): void {
    const { playback } = this.parts;
    const takebacks = this.players.map(({ performer }) => performer.takeback);
    const fades = this.timelines.map((timeline) => timeline.fades);
    for (const part of [playback, ...takebacks, ...fades]) part.renumber(renumber);
  }

  private stopAll(): void {
    const { playback, manual } = this.parts;
    // Every wait goes first, or a sound that stops might set off another player's follow.
    for (const { performer } of this.players) performer.timeline.waits.drop(() => true);
    this.stop('all');
    manual.stop();
    playback.stop(() => true);
    playback.stopMotions();
  }

  /** Those that have a list in the cue file, or have been used. */
  get players(): Player[] {
    const named = this.parts.library.current?.items.cuelist.map(({ player }) => player ?? 1) ?? [];
    const numbers = [...new Set([1, ...named, ...this.byNumber.keys()])];
    return numbers.sort((a, b) => a - b).map((number) => this.player(number));
  }

  private get timelines(): Timeline[] {
    return [
      ...this.players.map(({ performer }) => performer.timeline),
      this.parts.manual,
      this.parts.panic.timeline,
    ];
  }

  /** `fit` chooses among all players. One that is named must answer for itself. */
  private among(who: Players, fit: (player: Player) => boolean = () => true): Player[] {
    return who === 'all' ? this.players.filter(fit) : [this.player(who)];
  }
}
