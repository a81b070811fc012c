import { toProblem } from 'periphon/sdk';
import type { Atom, ControlValue, Origin, Seconds } from 'periphon/sdk';
import type { Desk } from '../desk.js';
import { formatAddress } from '../points/address.js';
import type { Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import { isIsolated } from '../points/strips.js';
import { CARTESIAN } from '../trajectories/trajectory.js';
import type { Book, Step, TimedStep } from './model.js';
import { Timeline } from './timeline.js';

type StepOf<Kind extends Step['kind']> = Step & { readonly kind: Kind };
type Playback = 'play' | 'pause' | 'stop';

/** The source that a write starts on its trajectory, if it does. */
export const launchedBy = ({ path, value }: Write): string | undefined =>
  value === true ? /^(.*)\/trajectory\/enabled$/.exec(path)?.[1] : undefined;

/** Carries out one player's steps, and remembers enough to stop them or to take them back. */
export class Performer {
  readonly timeline: Timeline;
  /** What each point held before a cue of this player first set it, oldest first. */
  readonly before = new Map<string, ControlValue>();
  /** Likewise, each project's panner. */
  readonly pannersBefore = new Map<string, readonly Atom[]>();
  /** The sources that it has set playing, and moving, by their paths. */
  readonly playing = new Set<string>();
  readonly moving = new Set<string>();

  constructor(
    private readonly desk: Desk,
    private readonly onRecall: (step: StepOf<'cue' | 'subcue'>, book: Book) => void,
  ) {
    this.timeline = new Timeline(desk.host);
  }

  /** `title` names the cue to the operator. */
  start(book: Book, schedule: readonly TimedStep[], title: string): void {
    for (const { time, step } of schedule) {
      const act = (): void => this.guard(step.origin, () => this.perform(book, step, title));
      const finish = (): void => {
        if (step.kind === 'set') this.guard(step.origin, () => this.set(book, step, 0, title));
      };
      const values = step.kind === 'set' && step.assignments.some(({ place }) => place);
      this.timeline.after(time, act, values ? finish : undefined);
    }
  }

  stop(): void {
    this.timeline.stop();
    for (const source of this.moving) this.desk.trajectories.stop(source);
    for (const source of this.playing) this.playback(source, 'stop');
    this.moving.clear();
  }

  renumber(renumber: Renumbering): void {
    for (const paths of [this.before, this.playing, this.moving]) rekey(paths, renumber);
  }

  /** A step that fails is logged, and the rest of its cue goes on. */
  guard(origin: Origin, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.desk.host.log.error(toProblem(error, origin));
    }
  }

  /** An address that fails is logged and left out. */
  writesOf(book: Book, { assignments }: StepOf<'set'>): Write[] {
    const writes: Write[][] = [];
    for (const { sets, values, origin } of assignments) {
      this.guard(origin, () =>
        writes.push(this.desk.points.prepareStrictly(sets, values, book.base)),
      );
    }
    return writes.flat();
  }

  /** The paths of the step's sources, but for those that are isolated. */
  sourcesOf(book: Book, { buses }: StepOf<Playback>): string[] {
    const states = this.desk.points.find(buses, book.base).map(({ paths }) => paths[0]);
    return states
      .filter((path) => !isIsolated(this.desk.host.controls, path))
      .map((path) => path.slice(0, -'/state'.length));
  }

  write(all: readonly Write[], fade: Seconds, label: string): void {
    const { controls } = this.desk.host;
    const writes = all.filter(({ path }) => !isIsolated(controls, path));
    for (const write of writes) {
      const source = launchedBy(write);
      if (source) this.claim(source, 'moving');
      const moved = source ? CARTESIAN.map((axis) => `${source}/${axis}`) : [];
      for (const path of [...moved, write.path]) {
        if (!this.before.has(path)) this.before.set(path, controls.get(path));
      }
    }
    this.desk.changes.fromCue(writes, () => this.timeline.write(writes, fade, label));
  }

  playback(source: string, verb: Playback): void {
    const { controls, messages } = this.desk.host;
    if (verb === 'stop') this.playing.delete(source);
    else this.claim(source, 'playing');
    if (!controls.describe(`${source}/state`)) return;
    messages.send({ address: `${source}/${verb}`, args: [], sender: { name: 'a cue' } });
  }

  swap(base: string, patch: readonly Atom[], origin?: Origin): void {
    const { projects, log } = this.desk.host;
    const panner = projects.get(base)?.stages.find(({ stage }) => stage === 'panner');
    if (panner && !this.pannersBefore.has(base)) {
      this.pannersBefore.set(base, [panner.name, ...panner.args]);
    }
    projects.swapPanner(base, patch).catch((error) => log.error(toProblem(error, origin)));
  }

  /** A source answers to the player that started it last. */
  private claim(source: string, activity: 'playing' | 'moving'): void {
    for (const { performer } of this.desk.transport.players) performer[activity].delete(source);
    this[activity].add(source);
  }

  private set(book: Book, step: StepOf<'set'>, fade: Seconds, title: string): void {
    const address = formatAddress(step.assignments.flatMap(({ sets }) => sets));
    this.write(this.writesOf(book, step), fade, `${title}: ${address}`);
  }

  private perform(book: Book, step: Step, title: string): void {
    const { host, mappings } = this.desk;
    switch (step.kind) {
      case 'set':
        return this.set(book, step, step.fade, title);
      case 'play':
      case 'pause':
      case 'stop':
        return this.sourcesOf(book, step).forEach((source) => this.playback(source, step.kind));
      case 'panner':
        return this.swap(step.project ?? book.base, step.patch, step.origin);
      case 'message': {
        const { address, args, origin } = step;
        return host.messages.send({ address, args, sender: { name: title, origin } });
      }
      case 'osc':
        return host.network.send(step.to.host, step.to.port, step.address, step.args);
      case 'cue':
      case 'subcue':
        return this.onRecall(step, book);
      case 'do':
        return void this.desk.run(step.order, book.base);
      case 'controls':
        return mappings.add(step.mappings);
    }
  }
}
