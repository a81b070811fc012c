import { toProblem, type Atom, type Frames, type Host, type Origin } from 'periphon/sdk';
import type { Kinds } from '../book/kinds.js';
import { collect } from '../book/field.js';
import type { OrdersOf } from '../book/loops.js';
import { titleOf } from '../book/lookup.js';
import { scheduleOf, type TimedStep } from '../book/schedule.js';
import type { Exemptions } from '../points/exemptions.js';
import type { Points, Write } from '../points/points.js';
import type { Book, Cue, CueKind, Mapping, Order, PlaybackVerb } from '../service/index.js';
import type { NamedPoint, Step, StepOf } from '../service/index.js';
import { isNamedBy } from '../sounds/names.js';
import { sendToSounds } from '../sounds/messages.js';
import type { Sounds } from '../sounds/sounds.js';
import type { Trajectories } from '../trajectories/trajectories.js';
import { launchedBy } from '../trajectories/trajectory.js';
import type { Fading, Owned } from './fades.js';
import type { GoGuard } from './go-guard.js';
import type { Playback } from './playback.js';
import type { Run, RunTest } from './run.js';
import { Takeback } from './takeback.js';
import { Timeline } from './timeline.js';
import type { Task } from './waits.js';

/** What steps act on. */
export interface PerformerParts {
  readonly host: Pick<Host, 'clock' | 'controls' | 'log' | 'messages' | 'network' | 'projects'>;
  readonly points: Points;
  readonly exemptions: Exemptions;
  readonly playback: Playback;
  readonly sounds: Sounds;
  readonly trajectories: Trajectories;
  readonly guard: GoGuard;
  readonly ordersOf: OrdersOf;
  readonly changes: { fromCue(writes: readonly Write[], apply: () => void): void };
  readonly mappings: { add(mappings: readonly Mapping[]): void };
  readonly kinds: Pick<Kinds, 'steps'>;
  run(order: Order, home: string): void;
}

/** A cue as it is being performed. */
interface Performance {
  readonly book: Book;
  readonly run: Run;
  /** Names the cue to the operator. */
  readonly title: string;
}

/** Carries out one player's steps, and remembers enough to stop them or to take them back. */
export class Performer {
  readonly timeline: Timeline;
  readonly takeback: Takeback;
  /** Told when a cue reaches a cue or a subcue that it includes. */
  onInclude: (step: StepOf<CueKind>, book: Book) => void = () => undefined;

  constructor(
    readonly parts: PerformerParts,
    private readonly player: number,
  ) {
    this.timeline = new Timeline(parts.host, parts.playback.faded);
    this.takeback = new Takeback(parts.host.controls);
  }

  /** Returns the frame from which its waits count. */
  start(book: Book, cue: Cue, run: Run): Frames {
    const { clock } = this.parts.host;
    let begun = clock.now;
    const tasks = this.tasksOf(book, cue, run);
    const first = tasks.flatMap(({ time, task }) => (time === 0 && task.sound) || []);
    this.parts.sounds.together(first, () => {
      begun = clock.now;
      for (const { time, task } of tasks) this.timeline.waits.after(time, task);
    });
    return begun;
  }

  /** One for each step of the cue's schedule. */
  tasksOf(book: Book, cue: Cue, run: Run): { time: number; task: Task }[] {
    const performance = { book, run, title: cue.name || titleOf(run.kind, cue) };
    return scheduleOf(book, cue).map((timed, index) => {
      return { time: timed.time, task: this.taskOf(performance, timed, index) };
    });
  }

  /** By default, everything that the player has under way. */
  stop(only?: RunTest): void {
    this.timeline.stop(only);
    this.parts.playback.stop((run) => run.player === this.player && (!only || only(run)));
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

  /** None if the address is no point's. */
  pointsAt({ base }: Book, address: string): NamedPoint[] {
    return collect([], () => this.parts.points.parse(address).find(base)).flat();
  }

  write(all: readonly Write[], fading: Owned): void {
    const { host, exemptions, playback, trajectories, changes } = this.parts;
    const writes = all.filter(({ path }) => !exemptions.isIsolated(path));
    for (const write of writes) {
      const source = launchedBy(write);
      if (source) {
        const path = `${source}/trajectory/id`;
        const id = writes.findLast((one) => one.path === path)?.value ?? host.controls.get(path);
        playback.moving.set(source, fading.run);
        for (const moved of trajectories.drivenBy(source, Number(id))) this.takeback.note(moved);
      }
      this.takeback.note(write.path);
    }
    changes.fromCue(writes, () => this.timeline.fades.write(writes, fading));
  }

  /** Isolated sources are left out. */
  playback(verb: PlaybackVerb, all: readonly string[], fading: Owned): void {
    const { exemptions, playback } = this.parts;
    const sources = all.filter((source) => !exemptions.isIsolated(`${source}/state`));
    for (const source of sources) this.takeback.note(`${source}/state`);
    playback.perform(verb, sources, this.timeline.fades, fading);
  }

  /** `begun` is given the sound's source just before it starts. */
  sound(step: StepOf<'file'>, fading: Owned, begun?: (source: string) => void): void {
    const { playback, sounds } = this.parts;
    sounds.start(step.sound, fading.run, step.origin, (source) => {
      playback.claim(source, this.timeline.fades, fading);
      begun?.(source);
    });
  }

  swap(base: string, patch: readonly Atom[], origin?: Origin): void {
    const { projects, log } = this.parts.host;
    const panner = projects.get(base)?.stages.find(({ stage }) => stage === 'panner');
    if (panner && !this.takeback.panners.has(base)) {
      this.takeback.panners.set(base, [panner.name, ...panner.args]);
    }
    projects.swapPanner(base, patch).catch((error) => log.error(toProblem(error, origin)));
  }

  private taskOf(performance: Performance, { time, step }: TimedStep, index: number): Task {
    const { book, run } = performance;
    const doing = (one: Step) => (): void => {
      const perform = (): void => this.guard(step.origin, () => this.perform(performance, one));
      // A step waits for a file that it names, if that is still on its way from the disk.
      this.parts.sounds.afterLate((sound) => isNamedBy(sound, step, book.base), perform, run);
    };
    const values = step.kind === 'set' && (step.key === 'set' || step.key === 'change');
    return {
      run,
      memo: { type: 'step', index, time, does: step.kind },
      sound: step.kind === 'file' ? step.sound : undefined,
      action: doing(step),
      finish: values ? doing({ ...step, fade: 0 }) : undefined,
    };
  }

  /** For tracking to take back: the points that a verb or a message is about to set. */
  private noteChanges(book: Book, step: StepOf<'do' | 'message'>): void {
    const addresses = this.parts
      .ordersOf(step)
      .flatMap((order) => (order.verb === 'set' || order.verb === 'copyset' ? order.address : []));
    if (step.kind === 'message' && typeof step.args[0] === 'number') addresses.push(step.address);
    for (const { paths } of addresses.flatMap((address) => this.pointsAt(book, address)))
      for (const path of paths) this.takeback.note(path);
  }

  private perform({ book, run, title }: Performance, step: Step): void {
    const { host, points, guard, mappings } = this.parts;
    const fading = ({ fade, curve }: Omit<Fading, 'label'>, what: string): Owned => {
      return { fade, curve, run, label: `${title}: ${what}` };
    };
    switch (step.kind) {
      case 'set':
        return this.write(this.writesOf(book, step), fading(step, step.label));
      case 'file':
        return this.sound(step, fading(step, `${step.sound.name} in`));
      case 'play':
      case 'pause':
      case 'stop': {
        const what = `${step.label} ${step.kind === 'play' ? 'in' : 'out'}`;
        return this.playback(
          step.kind,
          points.sources(step.sources, book.base),
          fading(step, what),
        );
      }
      case 'panner':
        return this.swap(step.project ?? book.base, step.patch, step.origin);
      case 'message': {
        const { address, args, origin } = step;
        const message = { address, args, sender: { name: title, origin } };
        this.noteChanges(book, step);
        if (sendToSounds(host, this.parts.sounds, message, 'ignore')) return;
        return guard.waive(() => host.messages.send(message));
      }
      case 'osc':
        return host.network.send(step.to.host, step.to.port, step.address, step.args);
      case 'cue':
      case 'subcue':
        return this.onInclude(step, book);
      case 'do':
        this.noteChanges(book, step);
        return guard.waive(() => this.parts.run(step.order, book.base));
      case 'plugin':
        return this.parts.kinds.steps.get(step.key)?.perform(step.data, step.origin);
      case 'controls':
        return mappings.add(step.mappings);
    }
  }
}
