import { Group, Op, StripLane, type Motion } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, choice, float, type Frames } from '../sdk/index.js';
import type { Point, Route } from './point.js';
import { routesIn, type ProjectContext } from './project-context.js';

const STATES = ['stopped', 'playing', 'paused'] as const;

type State = (typeof STATES)[number];

/** Held in the store as JSON. A sound runs from `position` at frame `anchor`. */
interface Playback {
  readonly state: State;
  /** False while it is paused, stopped or in a muted project; true in an envelope's release. */
  readonly running: boolean;
  readonly position: Frames;
  readonly anchor: Frames;
  /** The gate of its envelopes. */
  readonly opened?: Frames;
  readonly closed?: Frames;
}

/** The lanes of a source that an envelope may drive. */
const ENVELOPED = ['gain', 'spread', 'azimuth', 'elevation', 'distance', 'x', 'y', 'z', 'coord'];

/** Play, pause and stop for one source. What is no file is simply switched on and off. */
export class Transport {
  private readonly path: string;

  constructor(
    private readonly project: ProjectContext,
    private readonly id: string,
    private readonly prefix: string,
    private readonly spec: SourceSpec | undefined,
  ) {
    this.path = `${prefix}playback`;
  }

  point(leaf: string): Point | undefined {
    const { sampleRate } = this.project.clock;
    if (leaf === 'state') {
      return {
        declaration: choice(STATES),
        derive: () => this.state,
        write: (state) => this.change(state as State),
      };
    }
    if (leaf === 'playhead') {
      return {
        declaration: float({
          min: 0,
          max: (this.spec?.frames ?? 1) / sampleRate,
          default: 0,
          unit: 's',
        }),
        derive: () => this.playhead() / sampleRate,
        write: (seconds) => {
          const state = this.state === 'playing' ? 'playing' : 'paused';
          this.update({ state }, Math.round(Number(seconds) * sampleRate));
        },
      };
    }
    if (leaf !== 'playback') return undefined;
    return {
      declaration: { type: 'text', default: '' },
      internal: true,
      routes: routesIn(this.project, (chain) => {
        const bank = chain.places.get(this.id);
        // Where it can, the fader does the stopping: two ramps in a row can swell where one would not.
        const group = chain.isProcessed(this.id) ? Group.switches : Group.strips;
        return bank === undefined ? undefined : { group, bank, lane: StripLane.stopped };
      }),
      emit: ({ value }, route, due) => this.emit(JSON.parse(String(value)) as Playback, route, due),
    };
  }

  /** Starts it as a freshly loaded project does. */
  begin(): void {
    const playing = this.spec?.autoplay ?? true;
    const anchor = nextEdge(this.project.clock.now);
    const running = playing && !this.frozen;
    this.save({
      state: playing ? 'playing' : 'stopped',
      running,
      position: 0,
      anchor,
      opened: playing ? anchor : undefined,
    });
  }

  /** Stops it now, whatever its envelopes. */
  end(): void {
    this.update({ state: 'stopped' }, 0);
  }

  gate(): Pick<Motion, 'start' | 'release'> {
    const { opened = Infinity, closed } = this.playback;
    return { start: opened, release: closed };
  }

  /** A muted project stops processing, so its files wait where they are. */
  followMute(): void {
    if (this.isFile && this.state === 'playing' && this.playback.running === this.frozen)
      this.update({}, this.playhead());
  }

  private get isFile(): boolean {
    return this.spec?.sound.kind === 'file';
  }

  private get frozen(): boolean {
    return this.isFile && this.project.store.peek(`${this.project.spec.base}/mute`) === true;
  }

  private get playback(): Playback {
    const saved = this.project.store.stateOf(this.path)?.value;
    return saved
      ? (JSON.parse(String(saved)) as Playback)
      : { state: 'stopped', running: false, position: 0, anchor: 0 };
  }

  private get state(): State {
    const { state } = this.playback;
    return state === 'playing' && this.playhead() >= (this.spec?.frames ?? Infinity)
      ? 'stopped'
      : state;
  }

  private playhead(): Frames {
    const { running, position, anchor } = this.playback;
    const { sound, frames = 0 } = this.spec ?? {};
    if (sound?.kind !== 'file') return 0;
    const reached = position + (running ? Math.max(0, this.project.clock.now - anchor) : 0);
    return sound.loop ? reached % frames : Math.min(reached, frames);
  }

  private change(to: State): void {
    const { clock, store } = this.project;
    const { state } = this;
    const edge = nextEdge(clock.now);
    if (to === state || (to === 'paused' && state === 'stopped')) return;
    if (to === 'paused') return this.update({ state: to }, this.playhead());
    if (state === 'paused' && to === 'playing') return this.update({ state: to }, this.playhead());
    const envelopes = ENVELOPED.map((leaf) => this.prefix + leaf).flatMap((path) => {
      const modulator = store.stateOf(path)?.motion?.modulator;
      return modulator?.kind === 'envelope' ? [{ path, modulator }] : [];
    });
    const release = envelopes.find(({ path }) => path.endsWith('/gain'))?.modulator.release;
    if (to === 'playing') {
      this.update({ state: to, opened: edge, closed: undefined }, 0);
    } else if (release === undefined || state === 'paused') {
      this.update({ state: to, closed: edge }, 0);
    } else {
      // It sounds on until its envelope has closed.
      this.save({ ...this.playback, state: to, closed: edge }, false);
      clock.at(edge + release * clock.sampleRate, () => {
        if (this.playback.closed === edge) this.update({}, 0);
      });
    }
    for (const { path, modulator } of envelopes)
      store.put(path, { value: modulator.min, motion: { modulator, ...this.gate() } });
  }

  private update(changes: Partial<Playback>, position: Frames): void {
    const next = { ...this.playback, ...changes, position, anchor: this.project.clock.now };
    this.save({ ...next, running: next.state === 'playing' && !this.frozen });
  }

  private save(playback: Playback, tellEngine = true): void {
    const state = { value: JSON.stringify(playback) };
    if (tellEngine) this.project.store.put(this.path, state);
    else this.project.store.restore([[this.path, state]]);
  }

  private emit({ running, position, anchor }: Playback, route: Route, due: Frames): void {
    const { sender } = this.project;
    if (!this.isFile) return sender.lane(route, { value: Number(!running) }, due);
    // A start is due in the block that holds it, so that it lands on its very frame.
    const early =
      running && position === 0 ? Math.floor(anchor / BLOCK_FRAMES) * BLOCK_FRAMES : due;
    sender.send([route.target], {
      op: Op.transport,
      due: Math.min(due, early),
      bank: route.bank,
      from: position,
      to: Number(running),
      start: anchor,
    });
  }
}
