import { toProblem } from 'periphon/sdk';
import type { Atom, ControlValue, Host, Origin, Seconds } from 'periphon/sdk';
import type { TimedStep } from '../book/schedule.js';
import type { Exemptions } from '../points/exemptions.js';
import type { Points, Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import { findSources } from '../points/sources.js';
import type { Book, CueKind, Mapping, Order, PlaybackVerb, Step } from '../service/index.js';
import { CARTESIAN, launchedBy } from '../trajectories/trajectory.js';
import type { GoGuard } from './go-guard.js';
import type { Playback } from './playback.js';
import { Timeline } from './timeline.js';

type StepOf<Kind extends Step['kind']> = Step & { readonly kind: Kind };

/** What steps act on. */
export interface PerformerParts {
  readonly host: Pick<Host, 'clock' | 'controls' | 'log' | 'messages' | 'network' | 'projects'>;
  readonly points: Points;
  readonly exemptions: Exemptions;
  readonly playback: Playback;
  readonly guard: GoGuard;
  readonly changes: { fromCue(writes: readonly Write[], apply: () => void): void };
  readonly mappings: { add(mappings: readonly Mapping[]): void };
  run(order: Order, home: string): void;
}

/** Carries out one player's steps, and remembers enough to stop them or to take them back. */
export class Performer {
  readonly timeline: Timeline;
  /** What each point held before a cue of this player first set it, oldest first. */
  readonly before = new Map<string, ControlValue>();
  /** Likewise, each project's panner. */
  readonly pannersBefore = new Map<string, readonly Atom[]>();
  /** Told when a cue reaches a cue or a subcue that it includes. */
  onInclude: (step: StepOf<CueKind>, book: Book) => void = () => undefined;

  constructor(
    private readonly parts: PerformerParts,
    private readonly player: number,
  ) {
    this.timeline = new Timeline(parts.host);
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
    this.parts.playback.stop(this.player);
  }

  renumber(renumber: Renumbering): void {
    rekey(this.before, renumber);
  }

  /** A step that fails is logged, and the rest of its cue goes on. */
  guard(origin: Origin, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.parts.host.log.error(toProblem(error, origin));
    }
  }

  /** An address that fails is logged and left out. */
  writesOf(book: Book, { assignments }: StepOf<'set'>): Write[] {
    const { points } = this.parts;
    const writes: Write[][] = [];
    for (const assignment of assignments) {
      this.guard(assignment.origin, () => {
        writes.push(
          points.prepareStrictly(points.addressOf(assignment), assignment.values, book.base),
        );
      });
    }
    return writes.flat();
  }

  /** The paths of the step's sources, but for those that are isolated. */
  sourcesOf(book: Book, { sources }: StepOf<PlaybackVerb>): string[] {
    const { host, exemptions } = this.parts;
    const found = findSources(host.projects, sources, book.base);
    return found.filter((source) => !exemptions.isIsolated(`${source}/state`));
  }

  write(all: readonly Write[], fade: Seconds, label: string): void {
    const { host, exemptions, playback, changes } = this.parts;
    const writes = all.filter(({ path }) => !exemptions.isIsolated(path));
    for (const write of writes) {
      const source = launchedBy(write);
      if (source) playback.claimMotion(source, this.player);
      const moved = source ? CARTESIAN.map((axis) => `${source}/${axis}`) : [];
      for (const path of [...moved, write.path]) {
        if (!this.before.has(path)) this.before.set(path, host.controls.get(path));
      }
    }
    changes.fromCue(writes, () => this.timeline.write(writes, fade, label));
  }

  /** Like `write` with no time at all: a trajectory that it starts is put at its end. */
  jumpTo(write: Write): void {
    this.write([write], 0, '');
    const source = launchedBy(write);
    if (source) this.parts.playback.finishMotion(source, this.player);
  }

  playback(source: string, verb: PlaybackVerb): void {
    this.parts.playback.send(source, verb, this.player);
  }

  map({ mappings }: StepOf<'controls'>): void {
    this.parts.mappings.add(mappings);
  }

  swap(base: string, patch: readonly Atom[], origin?: Origin): void {
    const { projects, log } = this.parts.host;
    const panner = projects.get(base)?.stages.find(({ stage }) => stage === 'panner');
    if (panner && !this.pannersBefore.has(base)) {
      this.pannersBefore.set(base, [panner.name, ...panner.args]);
    }
    projects.swapPanner(base, patch).catch((error) => log.error(toProblem(error, origin)));
  }

  private set(book: Book, step: StepOf<'set'>, fade: Seconds, title: string): void {
    const address = step.assignments.map((assignment) => assignment.address).join('; ');
    this.write(this.writesOf(book, step), fade, `${title}: ${address}`);
  }

  private perform(book: Book, step: Step, title: string): void {
    const { host, run, guard } = this.parts;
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
        return guard.waive(() =>
          host.messages.send({ address, args, sender: { name: title, origin } }),
        );
      }
      case 'osc':
        return host.network.send(step.to.host, step.to.port, step.address, step.args);
      case 'cue':
      case 'subcue':
        return this.onInclude(step, book);
      case 'do':
        return guard.waive(() => run(step.order, book.base));
      case 'controls':
        return this.map(step);
    }
  }
}
