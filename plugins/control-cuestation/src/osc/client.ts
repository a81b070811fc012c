import { UserError, type OscArgument, type Peer } from 'periphon/sdk';
import type { Blobs } from '../points/blobs.js';
import { MAX_POINTS, type Point, type Points } from '../points/points.js';

/** A reply stays within one Ethernet frame. */
const PACKET_BYTES = 1400;
/** Replies that may wait for a client before its requests are refused. */
const MAX_WAITING = 1024;
/** UDP has no flow control, so a long answer is paced to fit the client's receive buffer. */
const DATAGRAMS_PER_TICK = 48;

interface Watch {
  readonly point: Point;
  /** The value that the client is known to have. */
  known?: string;
}

const keyOf = ({ kind, paths }: Point): string => `${kind.template} ${paths[0]}`;

const fingerprint = ({ type, value }: OscArgument): string =>
  `${type} ${typeof value === 'object' ? value.join() : value}`;

/** With its tag, and at most its padding. */
function sizeOf({ value }: OscArgument): number {
  if (typeof value === 'number') return 5;
  return 8 + (typeof value === 'string' ? Buffer.byteLength(value) : value.length);
}

/**
 * One client's answers and subscriptions. Subscriptions are polled, and not while answers wait, so
 * a slow client gets the latest values late and never a backlog of old ones.
 */
export class Client {
  /** When it last sent anything, in milliseconds. */
  heard = 0;
  private readonly watches = new Map<string, Watch>();
  private cursor: Iterator<Watch> = this.watches.values();
  private readonly outbox: OscArgument[][] = [];
  private allowance = DATAGRAMS_PER_TICK;

  constructor(
    readonly peer: Peer,
    private readonly points: Points,
    private readonly blobs: Blobs,
  ) {}

  get subscribed(): boolean {
    return this.watches.size > 0;
  }

  get subscriptions(): number {
    return this.watches.size;
  }

  get idle(): boolean {
    return !this.subscribed && this.outbox.length === 0;
  }

  answer(tag: string, points: readonly Point[]): void {
    this.expectRoom();
    const present = points.filter((point) => this.points.exists(point));
    this.post(
      tag,
      present.map((point) => [point, this.points.readWire(point)]),
    );
  }

  /** Points that do not exist yet are reported once they do. */
  subscribe(points: readonly Point[]): void {
    this.expectRoom();
    const watches = new Map(points.map((point) => [keyOf(point), { point }]));
    const added = [...watches.keys()].filter((key) => !this.watches.has(key)).length;
    if (this.watches.size + added > MAX_POINTS) {
      throw new UserError(`a client may subscribe to at most ${MAX_POINTS} control points`);
    }
    for (const [key, watch] of watches) this.watches.set(key, watch);
    this.report([...watches.values()]);
  }

  /** With no points, from all of them. */
  unsubscribe(points?: readonly Point[]): void {
    if (!points) this.watches.clear();
    for (const point of points ?? []) this.watches.delete(keyOf(point));
  }

  /**
   * Runs `change`, this client's own `/set`. CueStation does not echo one, lest it fight the fader
   * that sent it. A point that the `/set` leaves as it was is still reported if news of it is due.
   */
  quietly(points: readonly Point[], change: () => void): void {
    const watches = points.flatMap((point) => this.watches.get(keyOf(point)) ?? []);
    const before = watches.map((watch) => this.current(watch));
    change();
    watches.forEach((watch, i) => {
      if (this.current(watch) !== before[i]) watch.known = this.current(watch);
    });
  }

  /** Sends what waits, then looks at the next `budget` subscriptions. */
  tick(budget: number): void {
    this.allowance = DATAGRAMS_PER_TICK;
    this.flush();
    if (this.outbox.length > 0) return;
    if (budget >= this.watches.size) return this.report([...this.watches.values()]);
    const due: Watch[] = [];
    while (due.length < budget) {
      const next = this.cursor.next();
      if (next.done) this.cursor = this.watches.values();
      else due.push(next.value);
    }
    this.report(due);
  }

  private current({ point }: Watch): string | undefined {
    return this.points.exists(point) ? fingerprint(this.points.readWire(point)) : undefined;
  }

  private expectRoom(): void {
    if (this.outbox.length < MAX_WAITING) return;
    throw new UserError('it asks faster than it takes its answers');
  }

  private report(watches: readonly Watch[]): void {
    const news: [Point, OscArgument][] = [];
    for (const watch of watches) {
      const value = this.points.exists(watch.point) ? this.points.readWire(watch.point) : undefined;
      const known = value && fingerprint(value);
      if (value && known !== watch.known) news.push([watch.point, value]);
      watch.known = known;
    }
    this.post('', news);
  }

  private post(tag: string, values: readonly (readonly [Point, OscArgument])[]): void {
    const head: OscArgument = { type: 's', value: tag };
    let packet: OscArgument[] = [];
    let room = 0;
    for (const [point, value] of values) {
      const blob: OscArgument = { type: 'b', value: this.blobs.encode(point) };
      const size = sizeOf(blob) + sizeOf(value);
      if (size > room) {
        this.outbox.push((packet = [head]));
        room = PACKET_BYTES - sizeOf(head) - 16;
      }
      packet.push(blob, value);
      room -= size;
    }
    this.flush();
  }

  private flush(): void {
    const paced = this.peer.transport === 'udp';
    while (this.outbox.length > 0 && (!paced || this.allowance > 0)) {
      if (!this.peer.send('/got', this.outbox[0])) return;
      this.outbox.shift();
      this.allowance--;
    }
  }
}
