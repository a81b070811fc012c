import type { Cancel, Host, Player } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import { splitSource } from '../points/sources.js';
import { ENVELOPE, type PlaybackVerb } from '../service/index.js';
import type { Sounds } from '../sounds/sounds.js';
import type { Trajectories } from '../trajectories/trajectories.js';
import type { Envelopes } from './envelopes.js';
import type { Ending, Fades, Owned } from './fades.js';
import type { Run, RunTest } from './run.js';

interface PlaybackParts {
  readonly host: Pick<Host, 'controls' | 'messages' | 'projects'>;
  readonly envelopes: Envelopes;
  readonly sounds: Sounds;
  readonly trajectories: Trajectories;
}

/** Starts and stops sources for the players. A source answers to the cue that started it last. */
export class Playback {
  /** By the path of each source that a cue has set playing, or moving. */
  readonly playing = new Map<string, Run>();
  readonly moving = new Map<string, Run>();

  constructor(private readonly parts: PlaybackParts) {}

  /** Those that are playing or paused. */
  get files(): string[] {
    return this.allFiles.filter((source) => this.stateOf(source) !== 'stopped');
  }

  /** In every project. */
  get allFiles(): string[] {
    return this.parts.host.projects
      .list()
      .flatMap(({ base, sources }) =>
        sources.flatMap(({ kind, number }) => (kind === 'file' ? `${base}/source/${number}` : [])),
      );
  }

  stateOf(source: string): string {
    const { controls } = this.parts.host;
    return controls.describe(`${source}/state`) ? `${controls.get(`${source}/state`)}` : 'stopped';
  }

  /** Takes a source that is about to start, and fades it in. One that is fading out comes back. */
  claim(source: string, fades: Fades, fading: Owned): void {
    const { host, envelopes } = this.parts;
    this.playing.set(source, fading.run);
    const sounding = this.stateOf(source) === 'playing';
    if (envelopes.isOpening(source) && (sounding || fading.fade === 0)) return;
    if (!sounding && fading.fade > 0) host.controls.set(`${source}/${ENVELOPE}`, -Infinity);
    fades.write([envelopes.to(source, 0)], fading);
  }

  /** What a `play`, `pause` or `stop` step does. */
  perform(verb: PlaybackVerb, sources: readonly string[], fades: Fades, fading: Owned): void {
    const later: string[] = [];
    for (const source of sources) {
      if (verb === 'play') this.claim(source, fades, fading);
      if (verb === 'pause') this.playing.set(source, fading.run);
      if (verb !== 'play' && fading.fade > 0 && this.stateOf(source) === 'playing')
        later.push(source);
      else this.send(source, verb);
    }
    if (verb !== 'play') fades.write(this.fadeOut(later), { ...fading, ending: verb });
  }

  fadeOut(sources: readonly string[]): Write[] {
    return sources.map((source) => this.parts.envelopes.to(source, -Infinity));
  }

  /** For `Fades`: a source's envelope has closed. */
  readonly faded = (path: string, ending: Ending): void => {
    const source = this.parts.envelopes.sourceOf(path);
    if (source) this.send(source, ending);
  };

  send(source: string, verb: PlaybackVerb): void {
    const { controls, messages } = this.parts.host;
    if (verb === 'stop') this.playing.delete(source);
    if (!controls.describe(`${source}/state`)) return;
    messages.send({ address: `${source}/${verb}`, args: [], sender: { name: 'a cue' } });
  }

  /** Calls back once the files that a run has started have ended, or at once. */
  whenSilent({ serial }: Run, due: () => void): Cancel {
    let cancel: Cancel | undefined;
    let wanted = true;
    const look = (): void => {
      if (!wanted) return;
      for (const [source, run] of this.playing) {
        const player = run.serial === serial ? this.playerOf(source) : undefined;
        if (player && player.state !== 'stopped') return void (cancel = player.onEnd(look));
      }
      due();
    };
    this.parts.sounds.afterLate((_, run) => run.serial === serial, look);
    return () => {
      wanted = false;
      cancel?.();
    };
  }

  /** Stops the trajectories that some runs have started, and the files that have yet to sound. */
  halt(test: RunTest): void {
    this.parts.sounds.dropLate(test);
    for (const [source, run] of this.moving) {
      if (!test(run)) continue;
      this.moving.delete(source);
      this.parts.trajectories.stop(source);
    }
  }

  /** The same, and their sources. */
  stop(test: RunTest): void {
    this.halt(test);
    for (const [source, run] of this.playing) if (test(run)) this.send(source, 'stop');
  }

  /** Every trajectory, whoever started it. */
  stopMotions(): void {
    const { trajectories } = this.parts;
    for (const source of trajectories.sources) trajectories.stop(source);
  }

  renumber(renumber: Renumbering): void {
    for (const owners of [this.playing, this.moving]) rekey(owners, renumber);
  }

  private playerOf(source: string): Player | undefined {
    return this.parts.host.projects.player(...splitSource(source));
  }
}
