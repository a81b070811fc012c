import { parseTimecode, type Host, type Seconds } from 'periphon/sdk';
import type { Timecode, TimecodeEvent } from 'periphon-timecode/service';
import type { Deck } from '../decks/deck.js';
import type { Decks } from '../decks/decks.js';
import { unitPath } from '../decks/paths.js';

/** Runs the decks that have a `TimeCode`, while their unit's `TimeCode Enable` is on. */
export class DeckChase {
  /** Each is started once in a pass, so one that the operator stops stays stopped. */
  private started = new WeakSet<Deck>();

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls'>,
    private readonly decks: Decks,
    private readonly timecode: Timecode,
  ) {}

  onEvent({ type }: TimecodeEvent): void {
    if (type === 'pass') return void (this.started = new WeakSet());
    for (const deck of this.decks.list()) {
      const from = this.topOf(deck);
      if (from !== undefined && deck.status !== 'recording') this.steer(deck, from);
    }
  }

  private topOf(deck: Deck): Seconds | undefined {
    const { controls } = this.host;
    const text = String(controls.get(`${deck.path}/timecode`));
    if (text === '' || !controls.get(`${unitPath(deck.base)}/timecode`)) return undefined;
    return this.timecode.secondsOf(parseTimecode(text, 'the time code'));
  }

  private steer(deck: Deck, from: Seconds): void {
    const { now, sampleRate } = this.host.clock;
    const position = Math.round(((this.timecode.timeAt(now) ?? -Infinity) - from) * sampleRate);
    const isFresh = !this.started.has(deck);
    // A second ahead, its tracks are told of their start.
    if (position < -sampleRate || (isFresh && position >= deck.length)) {
      if (deck.status === 'playing') deck.command('paused');
      return;
    }
    if (isFresh ? deck.held : deck.status !== 'playing') return;
    this.started.add(deck);
    deck.runAt(position, () => {
      for (const { player, offset } of deck.tracks) {
        if (player && (isFresh || player.state === 'playing'))
          this.timecode.steer(player, from + offset / sampleRate, isFresh);
      }
    });
  }
}
