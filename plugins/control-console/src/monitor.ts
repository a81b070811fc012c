import { formatAtoms, type DroppedMessage, type Message } from 'periphon/sdk';
import type { MonitorRow } from './protocol.js';
import type { Watch } from './requests.js';

const MAX_ADDRESSES = 8192;
const MAX_DROPS = 256;
const ROWS = 60;
const MAX_TEXT = 300;
/** Milliseconds. An address that was quiet for longer goes back to the top of the list. */
const PAUSE = 1000;

interface Entry {
  message: Message;
  /** Shown instead, should `message` turn out to be dropped. */
  previous: Message;
  count: number;
  time: number;
  rank: number;
  readonly reason?: string;
}

const cut = (text: string): string =>
  text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;

/**
 * Keeps the latest message for each address, so a stream of positions holds one row and cannot
 * bury a lone Go. A message costs one look-up; only the rows on show are formatted.
 */
export class Monitor {
  private readonly received = new Map<string, Entry>();
  /** Kept apart, so that good traffic never pushes them out. */
  private readonly dropped = new Map<string, Entry>();
  private ranks = 0;

  receive(message: Message, time: number): void {
    this.note(this.received, MAX_ADDRESSES, cut(message.address), message, time);
  }

  drop({ message, reason }: DroppedMessage, time: number): void {
    const address = cut(message.address);
    const entry = this.received.get(address);
    if (entry?.message === message) {
      entry.message = entry.previous;
      if (--entry.count === 0) this.received.delete(address);
    }
    this.note(this.dropped, MAX_DROPS, `${address}\n${cut(reason)}`, message, time, reason);
  }

  rows({ filter, droppedOnly }: NonNullable<Watch['monitor']>): MonitorRow[] {
    const wanted = filter.trim().toLowerCase();
    const matches = ({ message }: Entry): boolean =>
      wanted === '' ||
      cut(message.address).toLowerCase().includes(wanted) ||
      message.sender.name.toLowerCase().includes(wanted);
    return [...this.dropped.values(), ...(droppedOnly ? [] : this.received.values())]
      .filter(matches)
      .sort((a, b) => b.rank - a.rank)
      .slice(0, ROWS)
      .map(({ message, count, time, reason }) => ({
        address: cut(message.address),
        args: cut(formatAtoms(message.args.slice(0, 32).map(tidy))),
        sender: message.sender.name,
        count,
        time,
        reason: reason && cut(reason),
      }));
  }

  private note(
    entries: Map<string, Entry>,
    limit: number,
    key: string,
    message: Message,
    time: number,
    reason?: string,
  ): void {
    const entry = entries.get(key);
    if (entry) {
      if (time - entry.time > PAUSE) entry.rank = ++this.ranks;
      entry.previous = entry.message;
      entry.message = message;
      entry.time = time;
      entry.count++;
      return;
    }
    if (entries.size >= limit) forgetOlderHalf(entries);
    entries.set(key, { message, previous: message, count: 1, time, rank: ++this.ranks, reason });
  }
}

/** OSC floats have seven digits; the rest is noise. */
const tidy = (atom: number | string): number | string =>
  typeof atom === 'number' && !Number.isInteger(atom) ? Number(atom.toPrecision(5)) : atom;

function forgetOlderHalf(entries: Map<string, Entry>): void {
  for (const key of [...entries.keys()].slice(0, entries.size / 2)) entries.delete(key);
}
