import { clamp, UserError } from 'periphon/sdk';
import type { Cancel, Frames, Host, Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import type { FadeStatus, Timing } from '../service/index.js';

/** How much may wait on one timeline. */
const MAX_WAITS = 10_000;

interface Timed {
  end: Frames;
  /** Set while it is paused. */
  left?: Frames;
}

interface Wait extends Timed {
  readonly action: () => void;
  /** For a wait that leads to values: sets them at once. */
  readonly finish?: () => void;
  cancel: Cancel;
}

/** The points that one step is fading. */
interface FadeGroup extends Timed {
  readonly label: string;
  readonly length: Frames;
  readonly writes: Map<string, Write>;
}

/** The waits and fades that one player has under way. The engine runs the fades; this steers them. */
export class Timeline {
  private readonly waits = new Set<Wait>();
  private readonly groups = new Set<FadeGroup>();
  private readonly owners = new Map<string, FadeGroup>();

  constructor(private readonly host: Pick<Host, 'clock' | 'controls'>) {
    // Whoever sets a point takes it out of the fade it was in.
    host.controls.subscribe(({ path }) => this.release(path));
  }

  get hasWaitingValues(): boolean {
    return [...this.waits].some((wait) => wait.finish);
  }

  /** Until the last wait or fade has ended. */
  get remaining(): Seconds {
    const all = [...this.waits, ...this.groups];
    return all.reduce((most, timed) => Math.max(most, this.leftOf(timed)), 0) / this.sampleRate;
  }

  get fades(): FadeStatus[] {
    return this.running().map((group) => ({
      label: group.label,
      progress: clamp(1 - this.leftOf(group) / group.length, 0, 1),
      paused: group.left !== undefined,
    }));
  }

  /** Runs `action` after a wait, or at once if there is none. */
  after(seconds: Seconds, action: () => void, finish?: () => void): Cancel {
    const frames = Math.round(seconds * this.sampleRate);
    if (frames > 0 && this.waits.size >= MAX_WAITS) {
      throw new UserError(`${MAX_WAITS} changes are waiting`, 'Send /stop to drop them.');
    }
    const wait: Wait = { end: 0, action, finish, cancel: () => undefined };
    if (frames > 0) this.arm(wait, frames);
    else action();
    return () => this.drop(wait);
  }

  /** `label` tells the operator what is fading. */
  write(writes: readonly Write[], fade: Seconds, label: string): void {
    const length = fade * this.sampleRate;
    this.start({ label, length, end: 0, writes: new Map() }, writes, fade);
  }

  /** Points that go away during the wait are left out. */
  writeAfter(writes: readonly Write[], { wait, fade, label }: Timing): void {
    const { controls } = this.host;
    const apply = (seconds: Seconds): void => {
      const present = wait > 0 ? writes.filter(({ path }) => controls.describe(path)) : writes;
      this.write(present, seconds, label);
    };
    this.after(
      wait,
      () => apply(fade),
      () => apply(0),
    );
  }

  pause(): void {
    for (const wait of this.waits) {
      wait.cancel();
      wait.left = this.leftOf(wait);
    }
    for (const group of this.running()) {
      group.left = this.leftOf(group);
      for (const write of this.freeze(group)) this.own(group, write);
    }
  }

  resume(): void {
    for (const group of this.running()) {
      if (group.left === undefined) continue;
      const fade = group.left / this.sampleRate;
      group.left = undefined;
      this.start(group, this.writesOf(group), fade);
    }
    for (const wait of [...this.waits]) if (wait.left !== undefined) this.arm(wait, wait.left);
  }

  /** Fades jump to their ends, and values that were waiting are set. */
  finish(): void {
    for (const { path, value } of this.running().flatMap((group) => this.writesOf(group))) {
      this.host.controls.set(path, value);
    }
    for (const wait of [...this.waits].sort((a, b) => this.leftOf(a) - this.leftOf(b))) {
      if (wait.finish) this.drop(wait);
      wait.finish?.();
    }
    this.resume();
  }

  /** Fades stop where they are, and values that were waiting are dropped. */
  cancel(): void {
    for (const group of this.running()) this.freeze(group);
    for (const wait of this.waits) if (wait.finish) this.drop(wait);
    this.resume();
  }

  /** Like `cancel`, and drops every other wait as well. */
  stop(): void {
    for (const wait of this.waits) this.drop(wait);
    this.cancel();
  }

  renumber(renumber: Renumbering): void {
    rekey(this.owners, renumber);
    for (const group of this.groups) rekey(group.writes, renumber);
  }

  private get sampleRate(): number {
    return this.host.clock.sampleRate;
  }

  private leftOf({ left, end }: Timed): Frames {
    return left ?? Math.max(0, end - this.host.clock.now);
  }

  private arm(wait: Wait, frames: Frames): void {
    wait.left = undefined;
    wait.end = this.host.clock.now + frames;
    this.waits.add(wait);
    wait.cancel = this.host.clock.at(wait.end, () => {
      this.waits.delete(wait);
      wait.action();
    });
  }

  private drop(wait: Wait): void {
    wait.cancel();
    this.waits.delete(wait);
  }

  private start(group: FadeGroup, writes: readonly Write[], fade: Seconds): void {
    const { controls } = this.host;
    for (const write of writes) {
      const fades = write.fadeable && fade > 0;
      controls.set(write.path, write.value, fades ? fade : undefined);
      const end = fades ? controls.fadeOf(write.path)?.end : undefined;
      if (end === undefined) continue;
      group.end = end;
      this.own(group, write);
    }
  }

  private own(group: FadeGroup, write: Write): void {
    group.writes.set(write.path, write);
    this.owners.set(write.path, group);
    this.groups.add(group);
  }

  private release(path: string): void {
    const group = this.owners.get(path);
    if (!group) return;
    this.owners.delete(path);
    group.writes.delete(path);
    if (group.writes.size === 0) this.groups.delete(group);
  }

  private running(): FadeGroup[] {
    return [...this.groups].filter((group) => this.leftOf(group) > 0);
  }

  /** Without the points of a project that has been unloaded since. */
  private writesOf(group: FadeGroup): Write[] {
    const writes = [...group.writes].map(([path, write]) => ({ ...write, path }));
    return writes.filter(({ path }) => this.host.controls.describe(path));
  }

  private freeze(group: FadeGroup): Write[] {
    const { controls } = this.host;
    const writes = this.writesOf(group);
    // All are read first, since setting one coordinate of a source can change its others.
    const reached = writes.map(({ path }) => controls.get(path));
    writes.forEach(({ path }, i) => controls.set(path, reached[i]));
    return writes;
  }
}
