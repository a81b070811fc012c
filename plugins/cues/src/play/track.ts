import type { Atom, Controls, Host, Projects } from 'periphon/sdk';
import { scheduleOf } from '../book/schedule.js';
import type { Write } from '../points/points.js';
import type { Book, Cue, PlaybackVerb, Step } from '../service/index.js';
import type { Performer } from './performer.js';

/** What a run of cues leaves behind. */
class Outcome {
  /** In the order of each point's last change, which decides where a source ends up. */
  readonly writes = new Map<string, Write>();
  readonly playback = new Map<string, PlaybackVerb>();
  readonly panners: Map<string, readonly Atom[]>;

  constructor(
    controls: Controls,
    private readonly performer: Performer,
  ) {
    this.panners = new Map(performer.pannersBefore);
    for (const [path, value] of [...performer.before].reverse()) {
      if (controls.describe(path)) this.write({ path, value, fadeable: false });
    }
  }

  add(book: Book, step: Step): void {
    const { performer } = this;
    if (step.kind === 'set') performer.writesOf(book, step).forEach((write) => this.write(write));
    if (step.kind === 'panner') this.panners.set(step.project ?? book.base, step.patch);
    if (step.kind === 'controls') performer.map(step);
    if ('sources' in step) {
      for (const source of performer.sourcesOf(book, step)) this.playback.set(source, step.kind);
    }
  }

  private write(write: Write): void {
    this.writes.delete(write.path);
    this.writes.set(write.path, write);
  }
}

/** A file that plays once will have ended by a later cue, so tracking does not start it. */
function isOneShot(projects: Projects, path: string): boolean {
  const [, base, number] = /^(.*)\/source\/(\d+)$/.exec(path) ?? [];
  const source = projects.get(base)?.sources.at(Number(number) - 1);
  return source?.kind === 'file' && !source.loop;
}

/** Track from top: takes back what the player has done, then sets at once what `cues` leave. */
export function track(
  { controls, projects }: Pick<Host, 'controls' | 'projects'>,
  performer: Performer,
  book: Book,
  cues: readonly Cue[],
): void {
  const outcome = new Outcome(controls, performer);
  for (const { step } of cues.flatMap((cue) => scheduleOf(book, cue))) {
    performer.guard(step.origin, () => outcome.add(book, step));
  }
  performer.stop();
  for (const write of outcome.writes.values()) performer.jumpTo(write);
  for (const [source, verb] of outcome.playback) {
    performer.playback(source, verb === 'play' && isOneShot(projects, source) ? 'stop' : verb);
  }
  for (const [base, patch] of outcome.panners) {
    const panner = projects.get(base)?.stages.find(({ stage }) => stage === 'panner');
    const differs = panner && [panner.name, ...panner.args].join(' ') !== patch.join(' ');
    if (differs) performer.swap(base, patch);
  }
}
