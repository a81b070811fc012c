import type { Atom, Seconds } from 'periphon/sdk';
import type { Performer } from '../play/performer.js';
import type { Run } from '../play/run.js';
import type { Write } from '../points/points.js';
import { splitSource } from '../points/sources.js';
import type { Book, CueList, PlaybackVerb } from '../service/index.js';
import { coordinateAt } from '../trajectories/trajectory.js';
import { lastingSounds } from './lasting.js';
import { Outcome } from './outcome.js';
import { storyOf, type Beat, type StoryParts } from './story.js';

/** A loop's first sample need not be silent. */
const LOOP_IN: Seconds = 0.02;
const OF_SOURCE = /^(\/.*\/source\/\d+)\/(.+)$/;
const VERBS = new Map<unknown, PlaybackVerb>([
  ['playing', 'play'],
  ['paused', 'pause'],
  ['stopped', 'stop'],
]);

/** What the story last told a source to do. */
interface Told {
  readonly verb: PlaybackVerb;
  readonly run: Run;
}

/** Takes back what one player has done, then sets at once what the first entries of a list leave. */
export class Tracker {
  private readonly book: Book;
  private readonly beats: readonly Beat[];
  private readonly end: Seconds;
  private readonly told = new Map<string, Told>();
  private readonly panners: Map<string, readonly Atom[]>;

  /** `run` owns what is only put back. */
  constructor(
    private readonly performer: Performer,
    private readonly parts: StoryParts,
    private readonly run: Run,
    list: CueList,
    count: number,
  ) {
    this.book = parts.book;
    this.panners = new Map(performer.takeback.panners);
    ({ beats: this.beats, end: this.end } = storyOf(parts, list, count));
  }

  track(): void {
    this.performer.stop();
    const outcome = this.takeBack();
    for (const beat of this.beats) {
      this.performer.guard(beat.step.origin, () => {
        this.write(outcome, beat, () => true);
        this.follow(beat);
      });
    }
    this.apply(outcome);
    for (const [source, told] of this.told) this.settle(source, told);
    this.swapPanners();
    this.startSounds();
  }

  private newOutcome(): Outcome {
    const { host, trajectories } = this.performer.parts;
    return new Outcome(host.controls, (source, id) => trajectories.find(source, id));
  }

  /** Places go back in the store itself, since the story's moves start from there. */
  private takeBack(): Outcome {
    const [outcome, { run, performer }] = [this.newOutcome(), this];
    const places: Write[] = [];
    for (const [path, value] of [...performer.takeback.values].reverse()) {
      const [, source, leaf] = OF_SOURCE.exec(path) ?? [];
      if (!performer.parts.host.controls.describe(path) || leaf === 'devamp') continue;
      if (leaf === 'state') this.told.set(source, { verb: VERBS.get(value) ?? 'stop', run });
      else if (coordinateAt(path)) places.push({ path, value, fadeable: false });
      else outcome.set(path, value, { time: 0, run });
    }
    performer.write(places, { fade: 0, label: '', run });
    return outcome;
  }

  /** Adds a beat's values, for the paths that are `wanted`. */
  private write(outcome: Outcome, beat: Beat, wanted: (path: string) => boolean): void {
    const { time, run, step, order, stops } = beat;
    if (stops) outcome.advance(time, stops);
    const timing = step.kind === 'set' ? step : order?.verb === 'set' ? order : undefined;
    for (const { path, value } of this.writesOf(outcome, beat)) {
      const [, source, leaf] = OF_SOURCE.exec(path) ?? [];
      if (!wanted(path) || this.performer.parts.exemptions.isIsolated(path)) continue;
      if (leaf === 'state') this.told.set(source, { verb: VERBS.get(value) ?? 'stop', run });
      else if (leaf === 'devamp') this.told.set(source, { verb: 'stop', run });
      else outcome.set(path, value, { ...timing, time, run });
    }
  }

  private writesOf(outcome: Outcome, { time, step, order }: Beat): Write[] {
    const { points } = this.performer.parts;
    const { base } = this.book;
    if (step.kind === 'set') return this.performer.writesOf(this.book, step);
    if (order?.verb === 'set')
      return points.prepareStrictly(points.parse(order.address), order.values, base);
    if (order?.verb === 'copyset') {
      const values = points
        .parse(order.from)
        .find(base)
        .flatMap((point) =>
          point.paths.map((path) => points.written(point, outcome.get(path, time))),
        );
      return points.prepareStrictly(points.parse(order.address), values, base);
    }
    // Of other messages, only one that gives a point a value can be followed without sending it.
    if (step.kind !== 'message' || typeof step.args[0] !== 'number') return [];
    const named = this.performer.pointsAt(this.book, step.address);
    return named.length > 0 ? points.prepare(named, [step.args[0]]) : [];
  }

  private follow({ run, step, order, stops }: Beat): void {
    const { points, mappings, playback } = this.performer.parts;
    if (step.kind === 'panner') this.panners.set(step.project ?? this.book.base, step.patch);
    if (step.kind === 'controls') mappings.add(step.mappings);
    if ('sources' in step) {
      for (const source of points.sources(step.sources, this.book.base)) {
        const stopped =
          (this.told.get(source)?.verb ?? VERBS.get(playback.stateOf(source))) === 'stop';
        this.told.set(source, { verb: step.kind === 'pause' && stopped ? 'stop' : step.kind, run });
      }
    }
    if (!stops) return;
    const all = order?.verb === 'panic' || (order?.verb === 'stop' && order.players === 'all');
    const files = all ? playback.allFiles : [];
    const started = [...this.told].filter(([, told]) => told.run !== this.run && stops(told.run));
    for (const source of [...files, ...started.map(([path]) => path)]) {
      this.told.set(source, { verb: 'stop', run });
    }
  }

  private apply(outcome: Outcome): void {
    const { performer } = this;
    outcome.advance(this.end);
    performer.write(outcome.writes, { fade: 0, label: '', run: this.run });
    // One that goes round for ever starts from its top, and one that is held from where it was.
    for (const [source, { run, played }] of outcome.journeys) {
      const launch = { path: `${source}/trajectory/enabled`, value: true, fadeable: false };
      performer.write([launch], { fade: 0, label: '', run });
      if (outcome.speedOf(source) === 0) performer.parts.trajectories.restart(source, played);
    }
  }

  /** A file that comes to an end will have done so by a later cue, so it is not started. */
  private settle(source: string, { verb, run }: Told): void {
    const { controls, projects } = this.performer.parts.host;
    const isFile = projects.player(...splitSource(source)) !== undefined;
    const over =
      isFile && controls.get(`${source}/loop`) !== Infinity && !controls.get(`${source}/chase`);
    const fading = { fade: 0, label: '', run };
    if (verb === 'pause' && !over) this.performer.playback('play', [source], fading);
    this.performer.playback(over ? 'stop' : verb, [source], fading);
    // What was playing before any cue is not the player's to stop.
    if (run === this.run) this.performer.parts.playback.playing.delete(source);
  }

  private swapPanners(): void {
    for (const [base, patch] of this.panners) {
      const project = this.performer.parts.host.projects.get(base);
      const panner = project?.stages.find(({ stage }) => stage === 'panner');
      const differs = panner && [panner.name, ...panner.args].join(' ') !== patch.join(' ');
      if (differs) this.performer.swap(base, patch);
    }
  }

  /** Once they have their sources, the story is gone through again for those alone. */
  private startSounds(): void {
    const { performer, book, beats } = this;
    const { sounds } = performer.parts;
    const lasting = lastingSounds(beats, book.base, this.parts.lengthOf);
    const sources = new Map<Beat, string>();
    const finish = (): void => {
      const [outcome, begun] = [this.newOutcome(), new Set<string | undefined>()];
      const wanted = (path: string): boolean => begun.has(OF_SOURCE.exec(path)?.[1]);
      for (const beat of beats) {
        if (sources.has(beat)) begun.add(sources.get(beat));
        if (begun.size > 0)
          performer.guard(beat.step.origin, () => this.write(outcome, beat, wanted));
      }
      this.apply(outcome);
      for (const { beat, paused } of lasting) {
        const source = sources.get(beat);
        if (source && paused) performer.parts.playback.send(source, 'pause');
      }
    };
    const all = lasting.map(({ step }) => step.sound);
    sounds.together(all, () => {
      for (const { beat, step } of lasting) {
        performer.sound(step, { fade: LOOP_IN, curve: 's', label: '', run: beat.run }, (path) =>
          sources.set(beat, path),
        );
      }
      if (all.length > 0) sounds.afterLate((sound) => all.includes(sound), finish, this.run);
    });
  }
}
