import { clamp } from 'periphon/sdk';
import type { Cancel, Curve, Frames, Host, Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import type { FadeStatus } from '../service/index.js';
import type { Run } from './run.js';
import { leftOf, type Timed } from './waits.js';

/** What becomes of a source once it has faded out. */
export type Ending = 'pause' | 'stop';

export interface Fading {
  readonly fade: Seconds;
  readonly curve?: Curve;
  /** Tells the operator what is fading. */
  readonly label: string;
  readonly run?: Run;
  readonly ending?: Ending;
}

/** A cue's. */
export type Owned = Fading & { readonly run: Run };

/** The points that one step is fading. */
interface Group extends Timed {
  readonly fading: Fading;
  readonly writes: Map<string, Write>;
  disarm?: Cancel;
}

export type SavedFade = Timed & { readonly fading: Fading; readonly writes: readonly Write[] };

/** The fades that one player has under way. The engine runs them; this steers them. */
export class Fades {
  private readonly groups = new Set<Group>();
  private readonly owners = new Map<string, Group>();

  /** `faded` is told of each point that a fade with an `ending` has brought to its end. */
  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls'>,
    private readonly faded: (path: string, ending: Ending) => void,
  ) {
    // Whoever sets a point takes it out of the fade it was in.
    host.controls.subscribe(({ path }) => this.release(path));
  }

  /** Until the last has ended. */
  get remaining(): Frames {
    return this.running().reduce((most, group) => Math.max(most, this.leftOf(group)), 0);
  }

  get status(): FadeStatus[] {
    return this.running().map((group) => ({
      label: group.fading.label,
      progress: clamp(
        1 - this.leftOf(group) / this.host.clock.sampleRate / group.fading.fade,
        0,
        1,
      ),
      duration: group.fading.fade,
      paused: group.left !== undefined,
    }));
  }

  write(writes: readonly Write[], fading: Fading): void {
    this.start({ fading, end: 0, writes: new Map() }, writes, fading.fade);
  }

  pause(): void {
    for (const group of this.running()) {
      group.left = this.leftOf(group);
      for (const write of this.freeze(group)) this.own(group, write);
    }
  }

  resume(): void {
    for (const group of this.running()) {
      if (group.left === undefined) continue;
      const fade = group.left / this.host.clock.sampleRate;
      group.left = undefined;
      this.start(group, this.writesOf(group), fade);
    }
  }

  /** They jump to their ends. */
  finish(): void {
    for (const group of this.running()) {
      const writes = this.writesOf(group);
      for (const { path, value } of writes) this.host.controls.set(path, value);
      this.end(group, writes);
    }
  }

  /** They stay where they are. */
  cancel(): void {
    for (const group of this.running()) this.freeze(group);
  }

  /** Like `cancel`, but what was fading out is not left half gone. */
  stop(test: (run: Run | undefined) => boolean): void {
    for (const group of this.running()) {
      if (test(group.fading.run)) this.end(group, this.freeze(group));
    }
  }

  renumber(renumber: Renumbering): void {
    rekey(this.owners, renumber);
    for (const group of this.groups) rekey(group.writes, renumber);
  }

  save(): SavedFade[] {
    return this.running().map((group) => {
      return {
        fading: group.fading,
        end: group.end,
        left: group.left,
        writes: this.writesOf(group),
      };
    });
  }

  /** The store has carried on with the fades by itself. This takes hold of them again. */
  restore({ fading, end, left, writes }: SavedFade): void {
    const group: Group = { fading, end, left, writes: new Map() };
    for (const write of writes) this.own(group, write);
    if (left === undefined) this.arm(group);
  }

  private leftOf(group: Group): Frames {
    return leftOf(group, this.host.clock);
  }

  private start(group: Group, writes: readonly Write[], fade: Seconds): void {
    const { controls } = this.host;
    for (const write of writes) {
      const fades = write.fadeable && fade > 0;
      controls.set(write.path, write.value, fades ? fade : undefined, group.fading.curve);
      const end = fades ? controls.fadeOf(write.path)?.end : undefined;
      if (end === undefined) continue;
      group.end = end;
      this.own(group, write);
    }
    this.arm(group);
  }

  private arm(group: Group): void {
    if (!group.fading.ending) return;
    group.disarm = this.host.clock.at(group.end, () => this.end(group, this.writesOf(group)));
  }

  private end(group: Group, writes: readonly Write[]): void {
    const { ending } = group.fading;
    group.disarm?.();
    if (!ending) return;
    for (const { path } of writes) {
      this.release(path);
      this.faded(path, ending);
    }
  }

  private own(group: Group, write: Write): void {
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

  private running(): Group[] {
    for (const group of this.groups) if (group.writes.size === 0) this.groups.delete(group);
    return [...this.groups].filter((group) => this.leftOf(group) > 0);
  }

  /** Without the points of a project that has been unloaded since. */
  private writesOf(group: Group): Write[] {
    const writes = [...group.writes].map(([path, write]) => ({ ...write, path }));
    return writes.filter(({ path }) => this.host.controls.describe(path));
  }

  private freeze(group: Group): Write[] {
    const { controls } = this.host;
    const writes = this.writesOf(group);
    group.disarm?.();
    // All are read first, since setting one coordinate of a source can change its others.
    const reached = writes.map(({ path }) => controls.get(path));
    writes.forEach(({ path }, i) => controls.set(path, reached[i]));
    return writes;
  }
}
