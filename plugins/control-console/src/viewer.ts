import type { Cues } from 'periphon-cues/service';
import type { Controls, ControlValue, LogEntry, Sender } from 'periphon/sdk';
import type { WebSocket } from 'ws';
import type { Caller } from './guard.js';
import { Outlines } from './outlines.js';
import { deltaOf } from './plain.js';
import { encode, LOG_LENGTH, type MonitorRow, type Shared, type Update } from './protocol.js';
import type { Answer, FileView, Role } from './protocol.js';
import type { Watch } from './requests.js';

/** A page that is this far behind gets nothing more until it has caught up. */
const MAX_UNSEEN_UPDATES = 8;
const MAX_BUFFERED_BYTES = 256 * 1024;
/** Milliseconds. A page that stays behind for longer is let go, and reconnects when it wakes. */
const PATIENCE = 60_000;

export type Socket = Pick<WebSocket, 'send' | 'bufferedAmount' | 'terminate'>;

/**
 * One open page. Nothing is queued for it: an update is the difference between now and what it was
 * last sent, so a stalled page costs no memory and wakes up to the present.
 */
export class Viewer implements Caller {
  readonly sender: Sender;
  readonly role: Role;
  /** Aborted when its socket closes. */
  readonly leaving = new AbortController();
  watch: Watch = { type: 'watch', points: [] };
  refusal: string | undefined;
  private log: LogEntry[];
  private sent: Shared = {};
  private framed: string | undefined;
  private points = new Map<string, ControlValue | null>();
  private files = new Map<string, FileView>();
  private readonly outlines: Outlines;
  private unseen = 0;
  private behindSince: number | undefined;

  constructor(
    private readonly socket: Socket,
    caller: Caller,
    log: readonly LogEntry[],
    cues?: Pick<Cues, 'outline'>,
  ) {
    this.outlines = new Outlines(cues);
    this.sender = caller.sender;
    this.role = caller.role;
    this.log = log.slice(-LOG_LENGTH);
  }

  seen(): void {
    this.unseen = Math.max(0, this.unseen - 1);
  }

  addLog(entry: LogEntry): void {
    if (this.log.push(entry) > LOG_LENGTH) this.log.shift();
  }

  setWatch(watch: Watch): void {
    // The show's config holds the tokens, so only a page that may edit sees files.
    this.watch = this.role === 'edit' ? watch : { ...watch, files: [] };
    const wanted = new Set(watch.points);
    this.points = new Map([...this.points].filter(([path]) => wanted.has(path)));
    this.files = new Map([...this.files].filter(([file]) => watch.files?.includes(file)));
    this.outlines.watch(watch.outlines ?? []);
  }

  /** Also lets go of a page that has been behind for too long. */
  keepsUp(now: number): boolean {
    if (this.unseen < MAX_UNSEEN_UPDATES && this.socket.bufferedAmount < MAX_BUFFERED_BYTES) {
      this.behindSince = undefined;
      return true;
    }
    this.behindSince ??= now;
    if (now - this.behindSince > PATIENCE) this.socket.terminate();
    return false;
  }

  sendUpdate(shared: Shared, controls: Controls, monitor?: readonly MonitorRow[]): void {
    const fresh = Object.entries(shared).filter(
      ([part, value]) => value !== this.sent[part as keyof Shared],
    );
    const points = this.changedPoints(controls);
    const outlines = this.outlines.changed();
    const update: Update = {
      ...Object.fromEntries(fresh),
      role: shared.show === this.sent.show ? undefined : this.role,
      framed: this.watch.project === this.framed ? undefined : this.watch.project,
      points: points.length > 0 ? points : undefined,
      outlines: outlines.length > 0 ? outlines : undefined,
      log: this.log.length > 0 ? this.log : undefined,
      monitor,
      refusal: this.refusal,
    };
    if (Object.values(update).every((part) => part === undefined)) return;
    this.socket.send(encode(update));
    this.unseen++;
    this.sent = { ...shared };
    this.framed = this.watch.project;
    this.log = [];
    this.refusal = undefined;
  }

  /** The files that it shows and that have changed, and with them the answer to the call that changed them. */
  sendFiles(viewOf: (file: string) => FileView | undefined, answer?: Answer): void {
    const files = (this.watch.files ?? []).flatMap((file) => {
      const [view, before] = [viewOf(file), this.files.get(file)];
      if (!view || view === before) return [];
      this.files.set(file, view);
      const { top, ...rest } = view;
      return { ...rest, delta: deltaOf(before?.top, top) };
    });
    if (files.length === 0 && !answer) return;
    this.socket.send(encode({ files, answer } satisfies Update));
    this.unseen++;
  }

  sendFrame(frameOf: (project: string | undefined) => Float32Array): void {
    this.socket.send(frameOf(this.framed));
  }

  /** Polled rather than subscribed to: fades show, and a flood of changes costs nothing extra. */
  private changedPoints(controls: Controls): [string, ControlValue | null][] {
    const changed: [string, ControlValue | null][] = [];
    for (const path of this.watch.points) {
      const value = controls.describe(path) ? controls.get(path) : null;
      if (Object.is(value, this.points.get(path))) continue;
      this.points.set(path, value);
      changed.push([path, value]);
    }
    return changed;
  }
}
