import type { Atom } from 'periphon/sdk';
import type { Desk } from '../desk.js';
import type { Write } from '../points/points.js';
import { scheduleOf, type Book, type Cue, type Step } from './model.js';
import { launchedBy, type Performer } from './performer.js';

/** What a run of cues leaves behind. */
class Outcome {
  /** In the order of each point's last change, which decides where a source ends up. */
  readonly writes = new Map<string, Write>();
  readonly playback = new Map<string, 'play' | 'pause' | 'stop'>();
  readonly panners: Map<string, readonly Atom[]>;

  constructor(
    private readonly desk: Desk,
    private readonly performer: Performer,
  ) {
    this.panners = new Map(performer.pannersBefore);
    for (const [path, value] of [...performer.before].reverse()) {
      if (desk.host.controls.describe(path)) this.write({ path, value, fadeable: false });
    }
  }

  add(book: Book, step: Step): void {
    const { performer } = this;
    if (step.kind === 'set') performer.writesOf(book, step).forEach((write) => this.write(write));
    if (step.kind === 'panner') this.panners.set(step.project ?? book.base, step.patch);
    if (step.kind === 'controls') this.desk.mappings.add(step.mappings);
    if ('buses' in step) {
      for (const source of performer.sourcesOf(book, step)) this.playback.set(source, step.kind);
    }
  }

  private write(write: Write): void {
    this.writes.delete(write.path);
    this.writes.set(write.path, write);
  }
}

/** A file that plays once will have ended by a later cue, so tracking does not start it. */
function isOneShot({ host }: Desk, path: string): boolean {
  const [, base, number] = /^(.*)\/source\/(\d+)$/.exec(path) ?? [];
  const source = host.projects.get(base)?.sources.at(Number(number) - 1);
  return source?.kind === 'file' && !source.loop;
}

/** Track from top: takes back what the player has done, then sets at once what `cues` leave. */
export function track(desk: Desk, performer: Performer, book: Book, cues: readonly Cue[]): void {
  const outcome = new Outcome(desk, performer);
  for (const { step } of cues.flatMap((cue) => scheduleOf(book, cue))) {
    performer.guard(step.origin, () => outcome.add(book, step));
  }
  performer.stop();
  for (const write of outcome.writes.values()) {
    performer.write([write], 0, '');
    const source = launchedBy(write);
    if (source && performer.moving.has(source)) desk.trajectories.finish(source);
  }
  for (const [source, verb] of outcome.playback) {
    performer.playback(source, verb === 'play' && isOneShot(desk, source) ? 'stop' : verb);
  }
  for (const [base, patch] of outcome.panners) {
    const panner = desk.host.projects.get(base)?.stages.find(({ stage }) => stage === 'panner');
    const differs = panner && [panner.name, ...panner.args].join(' ') !== patch.join(' ');
    if (differs) performer.swap(base, patch);
  }
}
