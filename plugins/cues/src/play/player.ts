import { clamp, expectNumber, UserError, type Frames, type Host } from 'periphon/sdk';
import type { Library } from '../book/library.js';
import { cuesOf, listFor } from '../book/lists.js';
import { findItem, peekItem, titleOf } from '../book/lookup.js';
import type { OrdersOf } from '../book/loops.js';
import { lengthOf, scheduleOf, soundsUntil } from '../book/schedule.js';
import type { Events } from '../events.js';
import type { Book, Cue, CueKind, CueList, CuePlayer } from '../service/index.js';
import { roundCueNumber, type FadeAction, type Reference } from '../service/index.js';
import type { Inspector } from '../sounds/inspector.js';
import type { StoryParts } from '../track/story.js';
import { Tracker } from '../track/track.js';
import { followPlace, keepsItsOrder } from './follow-place.js';
import type { GoGuard } from './go-guard.js';
import type { Performer } from './performer.js';
import type { RecallLimit } from './recall-limit.js';
import type { Run } from './run.js';
import type { SavedWait, Task } from './waits.js';

interface PlayerParts {
  readonly host: Pick<Host, 'clock' | 'controls' | 'projects' | 'log'>;
  readonly library: Library;
  readonly events: Events;
  readonly guard: GoGuard;
  readonly limit: RecallLimit;
  readonly inspector: Inspector;
  readonly ordersOf: OrdersOf;
  /** Counts the recalls of all players. */
  readonly runs: { serial: number };
}

/** What a player keeps in the store, so that `--resume` finds its place. -1 is none. */
export const POSITION = { chosen: -1, deck: 0, active: -1, cue: -1, subcue: -1 } as const;

const isFollow = ({ memo }: Task): boolean => memo.type === 'follow';

/** A cue list player: a list, the entry that is active, and the one on deck. */
export class Player implements CuePlayer {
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

  get active(): number {
    return this.get('active');
  }

  /** The index of the entry on deck, or -1 when the list has run out. */
  get next(): number {
    return this.get('deck') < (this.list?.entries.length ?? 0) ? this.get('deck') : -1;
  }

  get paused(): boolean {
    return !this.parts.host.controls.get(`automation/${this.number}/enabled`);
  }

  /** The index of the entry that a follow is waiting to fire, or -1. */
  get following(): number {
    const waiting = this.performer.timeline.waits.pending.some(({ task }) => isFollow(task));
    return waiting ? this.after(this.get('active')) : -1;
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

  goTo(index: number): void {
    const last = this.requireList().entries.length - 1;
    this.put('deck', expectNumber(index, 'the entry', { min: 0, max: last, integer: true }));
    this.fire(index);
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

  standby(reference: Reference): void {
    this.put('deck', this.indexOf(reference));
  }

  recall(kind: CueKind, reference: Reference): void {
    this.perform(kind, reference, true);
  }

  start(reference: Reference): void {
    const cue = findItem(this.parts.library.require(), 'cue', reference);
    if (this.cues[this.next] === cue) this.fire(this.next);
    else this.recall('cue', reference);
  }

  track(reference?: Reference): void {
    const onDeck = Math.min(this.get('deck'), this.cues.length);
    this.trackTo(reference === undefined ? onDeck : this.indexOf(reference));
  }

  trackTo(deck: number): void {
    const { library, ordersOf, inspector } = this.parts;
    const [book, list, cues] = [library.require(), this.requireList(), this.cues];
    expectNumber(deck, 'the entry', { min: 0, max: cues.length, integer: true });
    const story: StoryParts = {
      book,
      ordersOf,
      newRun: (kind, { id }, player) => this.newRun(kind, id, player),
      lengthOf: (sound) => inspector.lengthOf(book, sound),
    };
    this.setPaused(false);
    new Tracker(this.performer, story, this.newRun('cue', -1), list, deck).track();
    this.put('deck', deck);
    this.put('active', deck - 1);
    this.put('cue', cues[deck - 1]?.id ?? -1);
  }

  /** Returns what makes each wait that was saved again, unless an edit has taken its step away. */
  reviver(): (wait: SavedWait) => Task | undefined {
    const tasks = new Map<number, { time: number; task: Task }[]>();
    return ({ memo, run }) => {
      const book = this.parts.library.current;
      const cue = book && run && peekItem(book, run.kind, run.id);
      if (run && memo.type === 'follow') return this.followTask(run, memo.sound);
      if (!run || memo.type !== 'step') return undefined;
      if (cue && !tasks.has(run.serial))
        tasks.set(run.serial, this.performer.tasksOf(book, cue, run));
      const same = ({ task }: { task: Task }): boolean =>
        task.memo.type === 'step' && task.memo.time === memo.time && task.memo.does === memo.does;
      const found = tasks.get(run.serial)?.[memo.index];
      if (found && same(found)) return found.task;
      this.parts.host.log.warn(
        `${run.kind} ${run.id} has changed, so its step at ${memo.time} s is not resumed`,
      );
      return undefined;
    };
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
      this.performer.takeback.clear();
      return this.rewind();
    }
    const [before, after] = [this.cuesIn(previous), this.cuesIn(book)];
    const [old, ids] = [before, after].map((cues) => cues.map(({ id }) => id));
    const place = { active: this.get('active'), deck: this.get('deck') };
    // To follow the numbers through a renumbering would put another cue on deck.
    if (keepsItsOrder(before, after)) {
      if (this.get('cue') === old[place.active]) this.put('cue', ids[place.active]);
      return;
    }
    const { active, deck } = followPlace(place, old, ids);
    this.put('active', active);
    this.put('deck', deck);
  }

  private put(key: keyof typeof POSITION, value: number): void {
    if (this.get(key) === value) return;
    this.parts.host.controls.set(`automation/${this.number}/${key}`, value);
  }

  private setPaused(paused: boolean): void {
    if (paused || this.paused)
      this.parts.host.controls.set(`automation/${this.number}/enabled`, !paused);
  }

  private rewind(): void {
    this.dropFollow();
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

  private indexOf(reference: Reference): number {
    const [cue, list] = [
      findItem(this.parts.library.require(), 'cue', reference),
      this.requireList(),
    ];
    if (this.cues.includes(cue)) return this.cues.indexOf(cue);
    throw new UserError(`${titleOf('cue', cue)} is not in ${titleOf('cuelist', list)}`);
  }

  /** A cue that is tracked through may recall on another player. */
  private newRun(kind: CueKind, id: number, player = this.number): Run {
    return { serial: ++this.parts.runs.serial, player, kind, id };
  }

  private perform(
    kind: CueKind,
    reference: Reference,
    aside: boolean,
  ): { run: Run; begun: Frames } {
    const book = this.parts.library.require();
    const cue = findItem(book, kind, reference);
    const run = this.newRun(kind, cue.id);
    let begun = 0;
    this.parts.limit.perform(() => {
      this.put(kind, cue.id);
      this.parts.host.log.info(`player ${this.number}: ${titleOf(kind, cue)}`);
      this.parts.events.emit({ type: 'recall', player: this.number, kind, cue, aside });
      begun = this.performer.start(book, cue, run);
    });
    return { run, begun };
  }

  /** The entry after one, or -1. */
  private after(index: number): number {
    const { entries = [], loop = false } = this.list ?? {};
    if (index < 0 || entries.length === 0) return -1;
    return loop ? (index + 1) % entries.length : index + 1 < entries.length ? index + 1 : -1;
  }

  private dropFollow(): void {
    this.performer.timeline.waits.drop(isFollow);
  }

  private fire(index: number): void {
    const [book, { entries, loop }] = [this.parts.library.require(), this.requireList()];
    const { cue, follow } = entries[index];
    this.dropFollow();
    // A follow leaves the deck alone if the operator has moved it to look ahead.
    if (this.get('deck') === index) this.put('deck', loop ? this.after(index) : index + 1);
    this.put('active', index);
    this.parts.limit.nest(() => {
      const { run, begun } = this.perform('cue', cue, false);
      if (follow === undefined || this.get('active') !== index) return;
      const schedule = scheduleOf(book, findItem(book, 'cue', cue));
      const sounds = follow === 'sound' ? soundsUntil(schedule) : undefined;
      const wait = typeof follow === 'number' ? follow : (sounds ?? lengthOf(schedule));
      const task = this.followTask(run, sounds !== undefined);
      this.parts.host.clock.asOf(begun, () => this.performer.timeline.waits.after(wait, task));
    });
  }

  /** With `sound`, it goes on to wait for the files that the run has started. */
  private followTask(run: Run, sound: boolean): Task {
    const { performer } = this;
    const memo = { type: 'follow', sound } as const;
    const action = (): void => {
      const next = this.after(this.get('active'));
      const origin = this.list?.entries[this.get('active')]?.origin;
      if (next >= 0 && origin) performer.guard(origin, () => this.fire(next));
    };
    const listen = (): void =>
      performer.timeline.waits.until((due) => performer.parts.playback.whenSilent(run, due), {
        run,
        memo,
        action,
      });
    return { run, memo, action: sound ? listen : action };
  }
}
