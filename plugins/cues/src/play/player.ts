import { clamp, UserError, type Cancel, type Host } from 'periphon/sdk';
import type { Library } from '../book/library.js';
import { cuesOf, listFor } from '../book/lists.js';
import { findItem, titleOf } from '../book/lookup.js';
import { lengthOf, scheduleOf } from '../book/schedule.js';
import type { Events } from '../events.js';
import type { Book, Cue, CueKind, CueList, CuePlayer } from '../service/index.js';
import { roundCueNumber, type FadeAction, type Reference } from '../service/index.js';
import { followPlace } from './follow-place.js';
import type { GoGuard } from './go-guard.js';
import type { Performer } from './performer.js';
import type { RecallLimit } from './recall-limit.js';
import { track } from './track.js';

interface PlayerParts {
  readonly host: Pick<Host, 'controls' | 'projects' | 'log'>;
  readonly library: Library;
  readonly events: Events;
  readonly guard: GoGuard;
  readonly limit: RecallLimit;
}

/** What a player keeps in the store, so that `--resume` finds its place. -1 is none. */
export const POSITION = { chosen: -1, deck: 0, active: -1, cue: -1, subcue: -1 } as const;

/** A cue list player: a list, the entry that is active, and the one on deck. */
export class Player implements CuePlayer {
  private cancelFollow: Cancel | undefined;

  /** `number` counts from 1. */
  constructor(
    private readonly parts: PlayerParts,
    readonly performer: Performer,
    readonly number: number,
  ) {
    performer.onInclude = ({ kind, reference }, book) => {
      if (kind === 'subcue') this.put('subcue', findItem(book, kind, reference).id);
    };
  }

  get list(): CueList | undefined {
    return this.listIn(this.parts.library.current);
  }

  /** The cue of each entry. */
  get cues(): readonly Cue[] {
    return this.cuesIn(this.parts.library.current);
  }

  /** The index of the entry on deck, or -1 when the list has run out. */
  get next(): number {
    return this.get('deck') < (this.list?.entries.length ?? 0) ? this.get('deck') : -1;
  }

  get(key: keyof typeof POSITION): number {
    const value = Number(this.parts.host.controls.get(`automation/${this.number}/${key}`));
    return key === 'cue' || key === 'subcue' ? roundCueNumber(value) : Math.round(value);
  }

  go(): void {
    const list = this.requireList();
    this.parts.guard.take(this.number, this.parts.library.require().goGuard);
    if (this.next >= 0) return this.fire(this.next);
    throw new UserError(
      `player ${this.number} has reached the end of ${titleOf('cuelist', list)}`,
      'Move it back: /moveby -1, or `periphon do top`.',
    );
  }

  moveBy(count: number): void {
    const last = this.requireList().entries.length - 1;
    const deck = this.get('deck');
    // At the end of the list, moving on must not put the cue that has just run back on deck.
    if (count < 0 || deck <= last || count === Infinity) {
      this.put('deck', clamp(deck + count, 0, Math.max(0, last)));
    }
  }

  select(reference: Reference): void {
    const { id } = findItem(this.parts.library.require(), 'cuelist', reference);
    this.rewind();
    this.put('chosen', id);
  }

  recall(kind: CueKind, reference: Reference): void {
    const book = this.parts.library.require();
    const cue = findItem(book, kind, reference);
    this.parts.limit.nest(() => {
      this.put(kind, cue.id);
      this.parts.host.log.info(`player ${this.number}: ${titleOf(kind, cue)}`);
      this.parts.events.emit({ type: 'recall', player: this.number, kind, cue });
      this.performer.start(book, scheduleOf(book, cue), cue.name || titleOf(kind, cue));
    });
  }

  track(reference?: Reference): void {
    const [book, list, cues] = [this.parts.library.require(), this.requireList(), this.cues];
    const wanted = reference === undefined ? undefined : findItem(book, 'cue', reference);
    const deck = wanted ? cues.indexOf(wanted) : Math.min(this.get('deck'), cues.length);
    if (wanted && deck < 0) {
      throw new UserError(`${titleOf('cue', wanted)} is not in ${titleOf('cuelist', list)}`);
    }
    this.setPaused(false);
    track(this.parts.host, this.performer, book, cues.slice(0, deck));
    this.put('deck', deck);
    this.put('active', deck - 1);
    this.put('cue', cues[deck - 1]?.id ?? -1);
  }

  fades(action: FadeAction): void {
    if (action === 'finish' || action === 'cancel') this.performer.timeline[action]();
    this.setPaused(action === 'pause');
  }

  stop(): void {
    this.performer.stop();
    this.setPaused(false);
  }

  /** After an edit the player keeps to its cues, wherever they now stand. */
  changeBook(book: Book | undefined, previous: Book): void {
    if (book?.base !== previous.base) {
      this.stop();
      this.performer.before.clear();
      this.performer.pannersBefore.clear();
      return this.rewind();
    }
    const [old, ids] = [previous, book].map((from) => this.cuesIn(from).map(({ id }) => id));
    const place = { active: this.get('active'), deck: this.get('deck') };
    const { active, deck } = followPlace(place, old, ids);
    this.put('active', active);
    this.put('deck', deck);
  }

  private put(key: keyof typeof POSITION, value: number): void {
    if (this.get(key) === value) return;
    this.parts.host.controls.set(`automation/${this.number}/${key}`, value);
  }

  private setPaused(paused: boolean): void {
    const [{ controls }, path] = [this.parts.host, `automation/${this.number}/enabled`];
    if (paused || !controls.get(path)) controls.set(path, !paused);
  }

  private rewind(): void {
    this.cancelFollow?.();
    for (const [key, value] of Object.entries(POSITION))
      this.put(key as keyof typeof POSITION, value);
  }

  private listIn(book: Book | undefined): CueList | undefined {
    const chosen = book?.items.cuelist.find(({ id }) => id === this.get('chosen'));
    return chosen ?? (book && listFor(book, this.number));
  }

  private cuesIn(book: Book | undefined): readonly Cue[] {
    const list = this.listIn(book);
    return book && list ? cuesOf(book, list) : [];
  }

  private requireList(): CueList {
    const list = this.listIn(this.parts.library.require());
    if (list) return list;
    throw new UserError(
      `player ${this.number} has no cue list`,
      `For a button, send /cue/go: the number after /go is a player, counted from 0. Or give a list "player: ${this.number}".`,
    );
  }

  private fire(index: number): void {
    const [book, { entries, loop }] = [this.parts.library.require(), this.requireList()];
    const { cue, follow, origin } = entries[index];
    const after = (from: number, size: number): number => (loop ? (from + 1) % size : from + 1);
    this.cancelFollow?.();
    // A follow leaves the deck alone if the operator has moved it to look ahead.
    if (this.get('deck') === index) this.put('deck', after(index, entries.length));
    this.put('active', index);
    this.parts.limit.nest(() => {
      this.recall('cue', cue);
      if (follow === undefined || this.get('active') !== index) return;
      const wait =
        typeof follow === 'string'
          ? lengthOf(scheduleOf(book, findItem(book, 'cue', cue)))
          : follow;
      const cancel = this.performer.timeline.after(wait, () => {
        const size = this.list?.entries.length ?? 0;
        const next = after(this.get('active'), size);
        if (this.get('active') >= 0 && next < size)
          this.performer.guard(origin, () => this.fire(next));
      });
      if (this.get('active') === index) this.cancelFollow = cancel;
    });
  }
}
