import type { Cancel, Host, Seconds } from 'periphon/sdk';
import { peekItem } from '../book/lookup.js';
import type { OrdersOf } from '../book/loops.js';
import { scheduleOf } from '../book/schedule.js';
import type { Player } from '../play/player.js';
import {
  isLoaded,
  type Book,
  type Cue,
  type CueEvent,
  type Order,
  type Sound,
} from '../service/index.js';
import type { Standby } from './standby.js';

/** A file is made ready this long before it is due: time enough for a slow disk and a build. */
const HORIZON: Seconds = 5;
/** Beyond the cue on deck, how many Gos are looked ahead, and how many files kept for such cues. */
const GOS_AHEAD = 2;
const MOST_AHEAD = 12;
const MOST_FOR_BUTTONS = 32;
/** How many of the cues that were last recalled aside stay ready to be fired again. */
const RECENT = 4;
const MOST = 512;

interface ForecastParts {
  readonly host: Pick<Host, 'clock' | 'mode' | 'projects'>;
  readonly standby: Standby;
  readonly ordersOf: OrdersOf;
  book(): Book | undefined;
  players(): readonly Player[];
}

type Recall = Pick<Order & { verb: 'recall' }, 'kind' | 'item'>;

/** Works out which files the cues are about to need, whenever that may have changed. */
export class Forecast {
  private recent: Recall[] = [];
  private started = false;
  private cancel: Cancel | undefined;
  private due = Infinity;

  constructor(private readonly parts: ForecastParts) {}

  /** Resolves once the first Go would find its files ready. */
  async start(): Promise<void> {
    this.started = this.parts.host.mode !== 'check';
    if (this.started) await this.update();
  }

  stop(): void {
    this.started = false;
    this.cancel?.();
  }

  follow(event: CueEvent): void {
    if (event.type === 'recall' && event.aside) {
      const { kind, cue } = event;
      const others = this.recent.filter((one) => one.kind !== kind || one.item !== cue.id);
      this.recent = [{ kind, item: cue.id }, ...others].slice(0, RECENT);
    }
    this.soon();
  }

  /** Once, after whatever is being done now. */
  soon(frame = this.parts.host.clock.now): void {
    if (!this.started || frame >= this.due) return;
    this.cancel?.();
    this.due = frame;
    this.cancel = this.parts.host.clock.at(frame, () => {
      this.due = Infinity;
      void this.update();
    });
  }

  private update(): Promise<void> {
    const { host, standby, book, players } = this.parts;
    const current = book();
    const pending = players().flatMap((player) => this.waiting(player));
    const sounds = [...pending, ...(current ? this.coming(current) : [])];
    const loaded = new Set(host.projects.list().flatMap((one) => (isLoaded(one) ? one.base : [])));
    return standby.want(sounds.filter(({ project }) => loaded.has(project)).slice(0, MOST));
  }

  /** Those of the player's waits that are near. It looks again when the next draws near. */
  private waiting({ performer }: Player): Sound[] {
    const { now, sampleRate } = this.parts.host.clock;
    const sounds: Sound[] = [];
    for (const { task, left } of performer.timeline.waits.pending) {
      if (!task.sound) continue;
      if (left > HORIZON * sampleRate) {
        this.soon(now + Math.max(left - HORIZON * sampleRate, sampleRate / 10));
        break;
      }
      sounds.push(task.sound);
    }
    return sounds;
  }

  private coming(book: Book): Sound[] {
    const lists = this.parts.players().map((player) => this.gosOf(book, player));
    const next = lists.flatMap(([first = []]) => first);
    const later = lists.flatMap((gos) => gos.slice(1).flat());
    const buttons = book.mappings.flatMap((one) =>
      'point' in one ? [] : [one.press, one.release],
    );
    const recalls = [...this.recent, ...buttons.filter((order) => order?.verb === 'recall')];
    const aside = new Set(recalls.flatMap(({ kind, item }) => peekItem(book, kind, item) ?? []));
    return [
      ...next,
      ...[...aside].flatMap((cue) => this.soundsOf(book, cue, 0)).slice(0, MOST_FOR_BUTTONS),
      ...later.slice(0, MOST_AHEAD),
    ];
  }

  /** The files of each of the next Gos, with those of the entries that follow it closely. */
  private gosOf(book: Book, player: Player): Sound[][] {
    const { list, cues, next } = player;
    const gos: Sound[][] = [];
    let time = Infinity;
    for (let seen = 0; list && next >= 0 && seen < Math.min(cues.length, MOST); seen++) {
      const index = list.loop ? (next + seen) % cues.length : next + seen;
      if (time > HORIZON) {
        gos.push([]);
        time = 0;
      }
      if (index >= cues.length || gos.length > 1 + GOS_AHEAD) break;
      gos[gos.length - 1].push(...this.soundsOf(book, cues[index], time));
      const { follow } = list.entries[index];
      time += typeof follow === 'number' ? follow : Infinity;
    }
    // The operator may have moved the deck away from the entry that a follow is about to fire.
    const following = player.following;
    if (following >= 0 && following !== next) {
      gos[0] = [...this.soundsOf(book, cues[following], 0), ...(gos.at(0) ?? [])];
    }
    return gos;
  }

  /** The files that a cue starts within the horizon, if it is recalled at `start`. */
  private soundsOf(book: Book, cue: Cue, start: Seconds, outer = new Set<Cue>()): Sound[] {
    if (outer.has(cue)) return [];
    outer.add(cue);
    return scheduleOf(book, cue).flatMap(({ time, step }) => {
      if (start + time > HORIZON) return [];
      if (step.kind === 'file') return [step.sound];
      return this.parts.ordersOf(step).flatMap((order) => {
        const recalled = order.verb === 'recall' && peekItem(book, order.kind, order.item);
        return recalled ? this.soundsOf(book, recalled, start + time, outer) : [];
      });
    });
  }
}
