import { Group, Op, StripLane, type Motion } from '../engine/commands.js';
import { COURSE_LENGTH, COURSE_PART } from '../engine/course.js';
import { blocksIn, nextEdge } from '../engine/time.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, type Frames, type PlayFrom, type Seconds } from '../sdk/index.js';
import type { PlaySettings } from '../show/model.js';
import { AT_ONCE } from './command-sender.js';
import { AT_REST, CUT, Playhead, regionOf, type Playback, type State } from './playback.js';
import type { Point, Route } from './point.js';
import { routesIn, type ProjectContext } from './project-context.js';

/** The lanes of a source that an envelope may drive. */
const ENVELOPED = ['gain', 'spread', 'azimuth', 'elevation', 'distance', 'x', 'y', 'z', 'coord'];

type Place = Pick<ReturnType<Playhead['at']>, 'position' | 'lap'>;

/** Play, pause and stop for one source. What is no file is simply switched on and off. */
export class Transport {
  private readonly path: string;
  private known?: { json: unknown; playback: Playback; playhead: Playhead | undefined };

  constructor(
    private readonly project: ProjectContext,
    private readonly id: string,
    private readonly prefix: string,
    readonly spec: SourceSpec | undefined,
  ) {
    this.path = `${prefix}playback`;
  }

  get playback(): Playback {
    return this.read().playback;
  }

  /** Undefined for what is no file. */
  get playhead(): Playhead | undefined {
    return this.read().playhead;
  }

  get state(): State {
    const { state } = this.playback;
    return state === 'playing' && this.playhead?.at(this.project.clock.now).ended
      ? 'stopped'
      : state;
  }

  /** In frames of the show. */
  get place(): Place {
    const { position = 0, lap = 1 } = this.playhead?.at(this.project.clock.now) ?? {};
    return { position, lap };
  }

  get rate(): number {
    return this.playhead?.glideAt(this.project.clock.now).from ?? 1;
  }

  /** How long it has still to play, or would have if it were played now. */
  get remaining(): Frames {
    const { running, anchor } = this.playback;
    const from = running ? Math.max(this.project.clock.now, anchor) : anchor;
    return Math.max(0, (this.playhead?.course.endsAt ?? 0) - from);
  }

  /** See `Player.endsAt`. */
  get endsAt(): Frames {
    const { state, running, ended = Infinity } = this.playback;
    const natural = (running && this.playhead?.course.endsAt) || Infinity;
    return state === 'stopped' ? Math.min(ended, natural) : natural;
  }

  /**
   * When a change of its level or position is due. A file may start inside a block, so one that has
   * yet to be heard takes the change with that block, and does not start at the old value.
   */
  get due(): Frames {
    const { now } = this.project.clock;
    const edge = nextEdge(now);
    if (!this.isFile || edge === now) return edge;
    const block = edge - BLOCK_FRAMES;
    const { running, anchor, onset = anchor, ready = block } = this.playback;
    // One that joined in this block has no seat until the edge, and would lose what came sooner.
    if (ready > block) return edge;
    const isUnheard = running ? onset >= block || this.endsAt <= block : anchor <= block;
    return isUnheard ? block : edge;
  }

  /** Where its playback is held, which is no point for plugins or messages. */
  heldPoint(): Point {
    return {
      declaration: { type: 'text', default: '' },
      internal: true,
      routes: routesIn(this.project, (chain) => {
        const bank = chain.places.get(this.id);
        // Where it can, the fader does the stopping: two ramps in a row can swell where one would not.
        const group = chain.isProcessed(this.id) ? Group.switches : Group.strips;
        return bank === undefined ? undefined : { group, bank, lane: StripLane.stopped };
      }),
      emit: (_, route, due) => this.emit(route, due),
    };
  }

  /** Starts it as a freshly loaded project does. */
  begin(): void {
    const { ready } = this.playback;
    const anchor = nextEdge(Math.max(this.project.clock.now, ready ?? 0));
    const settings = this.spec?.play;
    const from = this.startOf(settings);
    const playing = (this.spec?.autoplay ?? true) && !settings?.chase;
    const rest = { ...AT_REST, ...from, anchor, settings, ready };
    this.save(playing ? { ...rest, ...this.run(from, anchor), opened: anchor, slips: true } : rest);
  }

  /** Keeps it from starting before a frame. */
  holdUntil(ready: Frames): void {
    if (ready > this.project.clock.now) this.save({ ...this.playback, ready }, false);
  }

  /** Stops it now, whatever its envelopes. */
  end(): void {
    if (this.playback.state !== 'stopped' || this.playback.running) this.halt({});
  }

  gate(): Pick<Motion, 'start' | 'release'> {
    const { opened = Infinity, closed } = this.playback;
    return { start: opened, release: closed };
  }

  /** A muted project stops processing, so its files wait where they are. */
  followMute(): void {
    if (this.isFile && this.state === 'playing' && this.playback.running === this.frozen)
      this.goTo(this.place, 'playing');
  }

  change(to: State): void {
    const { state } = this;
    if (to === state || (to === 'paused' && state === 'stopped')) return;
    if (to === 'stopped') this.stop();
    else if (state === 'stopped') this.play({}, this.project.clock.now, { slips: true });
    else if (this.playback.opened !== undefined) this.goTo(this.place, to);
    else {
      // It was paused by a seek, and has not yet been played.
      this.goTo(this.place, to, { opened: nextEdge(this.project.clock.now), closed: undefined });
      this.moveGate();
    }
  }

  seek({ position, lap }: PlayFrom, state: State): void {
    const from = this.state === 'stopped' ? this.startOf() : this.place;
    const isFresh = this.state === 'stopped' && { lastLap: undefined, opened: undefined };
    this.goTo(this.placeOf({ position, lap }, from), state, isFresh || {});
  }

  /** Returns the frame on which it is first heard. */
  play(
    from: PlayFrom,
    at: Frames = this.project.clock.soonest,
    more: Partial<Playback> = {},
  ): Frames {
    const { clock } = this.project;
    const { ready = -Infinity, lastLap } = this.playback;
    const isPaused = this.state === 'paused';
    const place = this.placeOf(from, isPaused ? this.place : this.startOf());
    const isPast = at < clock.now;
    const onset = Math.max(isPast ? clock.soonest : at, ready);
    const edge = isPast ? nextEdge(at) : nextEdge(onset);
    this.save({
      ...this.playback,
      ...this.run(place, onset),
      ...(isPast && { anchor: at, fadeIn: this.framesIn(CUT) }),
      lastLap: isPaused ? lastLap : undefined,
      opened: edge,
      closed: undefined,
      // One that chases is not heard until it has been told where it is.
      ...(this.playback.settings?.chase && { running: false }),
      ...more,
    });
    this.moveGate();
    return onset;
  }

  /** See `Player.locate`. */
  locate(elapsed: Frames, pace: number): void {
    const { clock } = this.project;
    const { settings, ready = -Infinity } = this.playback;
    const stream = this.spec?.stream;
    const whole = { ...AT_REST, ...this.startOf(), running: true, settings };
    const place = stream && new Playhead(whole, stream, clock.sampleRate).at(elapsed);
    if (!place || place.ended) return this.end();
    const from = { position: place.position / clock.sampleRate, lap: place.lap };
    const paced = { pace, lastLap: undefined, running: !this.frozen };
    if (elapsed <= 0) return void this.play(from, clock.now - Math.round(elapsed / pace), paced);
    const onset = nextEdge(Math.max(clock.now, ready));
    this.play(from, clock.now, { ...paced, anchor: clock.now, onset, fadeIn: this.smoothing });
  }

  setPace(pace: number): void {
    if (pace !== (this.playback.pace ?? 1)) this.steer(() => ({ pace }));
  }

  /** Changes how a file is played from here on. `fade` is the time that a new rate takes. */
  configure(changes: PlaySettings, fade: Seconds = 0): void {
    const settings = { ...this.playback.settings, ...changes };
    this.steer((glide) => ({
      settings,
      ...('loop' in changes && { lastLap: undefined }),
      ...('rate' in changes && { glide: glide && { ...glide, frames: this.framesIn(fade) } }),
    }));
  }

  /** Has it finish this lap, and then play on. */
  devamp(): void {
    if (this.state !== 'stopped') this.steer((_, lap) => ({ lastLap: lap }));
  }

  private get isFile(): boolean {
    return this.spec?.sound.kind === 'file';
  }

  private get frozen(): boolean {
    return this.isFile && this.project.store.peek(`${this.project.spec.base}/mute`) === true;
  }

  /** How long a jump is crossfaded. */
  private get smoothing(): Frames {
    const { clock, spec } = this.project;
    return blocksIn(spec.format.smoothing, clock.sampleRate) * BLOCK_FRAMES;
  }

  private framesIn(time: Seconds): Frames {
    return Math.round(time * this.project.clock.sampleRate);
  }

  private read(): NonNullable<Transport['known']> {
    const json = this.project.store.stateOf(this.path)?.value;
    if (this.known && this.known.json === json) return this.known;
    const { stream, play } = this.spec ?? {};
    const held = json ? (JSON.parse(String(json)) as Playback) : AT_REST;
    const playback = { ...held, settings: held.settings ?? play };
    const playhead = stream && new Playhead(playback, stream, this.project.clock.sampleRate);
    return (this.known = { json, playback, playhead });
  }

  private startOf(settings = this.playback.settings): Place {
    const stream = this.spec?.stream;
    const time = stream ? regionOf(stream, settings ?? {}).start / stream.sampleRate : 0;
    return { position: time * this.project.clock.sampleRate, lap: 1 };
  }

  /** A position lands on a frame of the stream, so that it is played with no filter where it can be. */
  private placeOf({ position, lap }: PlayFrom, usual: Place): Place {
    const { sampleRate } = this.project.clock;
    const rate = this.spec?.stream?.sampleRate ?? sampleRate;
    return {
      position:
        position === undefined ? usual.position : (Math.round(position * rate) * sampleRate) / rate,
      lap: lap ?? usual.lap,
    };
  }

  /** What a new run from a place has. */
  private run(from: Place, onset: Frames): Partial<Playback> {
    const fadeIn = from.position > 0 ? this.framesIn(CUT) : 0;
    const fresh = { glide: undefined, ended: undefined, slips: undefined };
    return {
      ...from,
      ...fresh,
      state: 'playing',
      running: !this.frozen,
      anchor: onset,
      onset,
      fadeIn,
    };
  }

  /** A jump in mid-play, which crossfades as any other does. */
  private goTo(place: Place, state: State, more: Partial<Playback> = {}): void {
    const { clock } = this.project;
    const running = state === 'playing' && !this.frozen;
    const fades = place.position > 0 && { onset: nextEdge(clock.now), fadeIn: this.smoothing };
    const run = this.run(place, clock.now);
    this.save({ ...this.playback, ...run, ...fades, state, running, slips: !fades, ...more });
  }

  private halt(more: Partial<Playback>): void {
    const { now } = this.project.clock;
    const { settings, ready, opened, closed } = this.playback;
    const ended = this.playback.state === 'paused' ? now : Math.min(this.endsAt, now);
    const kept = { settings, ready, opened, closed };
    this.save({ ...AT_REST, ...kept, ...this.startOf(), anchor: now, ended, ...more });
  }

  private stop(): void {
    const { clock } = this.project;
    const closed = nextEdge(clock.now);
    const gain = this.project.store.stateOf(`${this.prefix}gain`)?.motion?.modulator;
    if (gain?.kind !== 'envelope' || this.state === 'paused') this.halt({ closed });
    else {
      // It sounds on until its envelope has closed.
      const ended = closed + this.framesIn(gain.release);
      this.save({ ...this.playback, state: 'stopped', closed, ended }, false);
      clock.at(ended, () => this.playback.closed === closed && this.halt({}));
    }
    this.moveGate();
  }

  private moveGate(): void {
    const { store } = this.project;
    for (const leaf of ENVELOPED) {
      const modulator = store.stateOf(this.prefix + leaf)?.motion?.modulator;
      if (modulator?.kind !== 'envelope') continue;
      store.put(this.prefix + leaf, {
        value: modulator.min,
        motion: { modulator, ...this.gate() },
      });
    }
  }

  /** Changes the course with no break in the sound, from the soonest block that is sure to hear of it. */
  private steer(changes: (glide: Playback['glide'], lap: number) => Partial<Playback>): void {
    const { playback, playhead } = this;
    const { running, state, onset = playback.anchor } = playback;
    const { soonest } = this.project.clock;
    const isUnderWay = running && soonest > playback.anchor;
    const anchor = isUnderWay ? Math.max(nextEdge(soonest), playback.anchor) : playback.anchor;
    if (!playhead) return;
    const { position, lap, ended } = playhead.at(anchor);
    if (state === 'stopped' ? !running : running && ended) {
      // One that has run out must not come back to life, nor lose what is still to be heard of it.
      const { settings } = changes(undefined, 1);
      const stopped = { ...AT_REST, ...this.startOf(settings ?? playback.settings) };
      const over = running && { ...stopped, anchor, ended: this.endsAt, onset, lap: 1 };
      const next = { ...playback, ...(over || stopped), lastLap: undefined, glide: undefined };
      return this.save({ ...next, ...(settings && { settings }) });
    }
    const glide = running ? playhead.glideAt(anchor) : undefined;
    this.save({ ...playback, position, lap, anchor, onset, glide, ...changes(glide, lap) });
  }

  private save(playback: Playback, tellEngine = true): void {
    const state = { value: JSON.stringify(playback) };
    if (tellEngine) this.project.store.put(this.path, state);
    else this.project.store.restore([[this.path, state]]);
  }

  private emit(route: Route, due: Frames): void {
    const { sender } = this.project;
    const { running, anchor, onset = anchor } = this.playback;
    if (!this.isFile) return sender.lane(route, { value: Number(!running) }, due);
    const numbers = new Float64Array(COURSE_LENGTH);
    this.playhead?.course.write(numbers);
    // A start is due by the block that holds it, so that it lands on its very frame. A change along
    // the way is due where it begins.
    const block = Math.floor(onset / BLOCK_FRAMES) * BLOCK_FRAMES;
    const isSteered = anchor > onset && due !== AT_ONCE;
    const wanted = isSteered ? Math.max(due, anchor) : running ? Math.min(due, block) : due;
    for (let at = 0; at < COURSE_LENGTH; at += COURSE_PART) {
      const [from, to, start, end, shape] = numbers.subarray(at);
      const [bank, lane] = [route.bank, at / COURSE_PART];
      const fields = { op: Op.transport, due: wanted, bank, lane, from, to, start, end, shape };
      sender.send([route.target], fields);
    }
  }
}
