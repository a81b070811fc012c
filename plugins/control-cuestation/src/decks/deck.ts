import { toProblem, UserError } from 'periphon/sdk';
import type { Cancel, ControlValue, Frames, Host } from 'periphon/sdk';
import { trackId, unitPath } from './paths.js';
import { Track } from './track.js';

export const TRANSPORTS = ['stopped', 'playing', 'paused', 'recording'] as const;
/** `waiting`: told to play or record, and held or still loading. */
export const STATUSES = [...TRANSPORTS, 'waiting'] as const;
/** `cued`: its tracks have not begun this run. `halted`: paused or held on the way. */
export const PHASES = ['cued', 'running', 'halted'] as const;

export type Transport = (typeof TRANSPORTS)[number];
export type Status = (typeof STATUSES)[number];
type Phase = (typeof PHASES)[number];

/**
 * Tracks on one timeline. Each is started as if it had played since the deck's top, which is one
 * frame number for all, so they stay sample-locked however and whenever they join.
 */
export class Deck {
  readonly path: string;
  private readonly known = new Map<number, Track>();
  private ends: Cancel[] = [];
  /** Its tracks are loading or reading ahead. */
  private busy = false;
  /** When it was last told anything. Live, a cue runs ahead of time, and a load may be quicker. */
  private toldAt: Frames = 0;
  private needsCue = false;
  private unloaded = false;

  constructor(
    private readonly host: Host,
    readonly base: string,
    readonly number: number,
  ) {
    this.path = `${unitPath(base)}/deck/${number}`;
  }

  track(number: number): Track {
    const track = this.known.get(number) ?? new Track(this.host, this.base, this.number, number);
    this.known.set(number, track);
    return track;
  }

  /** Those that have ever been spoken of, in order. */
  get tracks(): Track[] {
    return [...this.known.values()].sort((a, b) => a.number - b.number);
  }

  get status(): Status {
    return this.wantsToRun && this.phase !== 'running' ? 'waiting' : this.transport;
  }

  get underWay(): boolean {
    return this.phase !== 'cued';
  }

  get position(): Frames {
    if (this.phase !== 'running') return Number(this.get('kept/position'));
    return Math.max(Number(this.get('kept/position')), this.host.clock.now - this.origin);
  }

  get length(): Frames {
    const ends = this.tracks.map((track) => {
      if (track.recording) return this.position;
      return track.player ? track.offset + track.length(this.underWay) : 0;
    });
    return Math.max(0, ...ends);
  }

  get isolated(): boolean {
    return this.isOn('isolate');
  }

  command(transport: Transport): void {
    if (transport === 'recording' && !this.tracks.some(({ armed }) => armed)) {
      throw new UserError(
        `deck ${this.number} has no track to record on`,
        `Give one its inputs first, as in "WildTracks 1 Track ${trackId(this.number, 1)} Input" = 1-2.`,
      );
    }
    if (transport === 'stopped') {
      this.release();
      for (const track of this.tracks) track.halt('stopped');
    } else this.set('kept/transport', transport);
    this.settle();
  }

  /** Goes back to the top, and leaves it to whoever asked to stop the sound. */
  release(): void {
    this.set('kept/transport', 'stopped');
    this.rest('cued', 0);
    this.settle();
  }

  seek(position: Frames): void {
    // Each take holds one unbroken stretch of the timeline.
    this.rest(this.underWay ? 'halted' : 'cued', position, this.phase === 'running');
    this.needsCue = true;
    this.settle();
  }

  /** For another clock: has it be running at a position, while `steer` puts its tracks there. */
  runAt(position: Frames, steer: () => void): void {
    const begins = this.phase !== 'running';
    if (!this.underWay) for (const track of this.tracks) track.rewind();
    if (begins) this.set('kept/transport', 'playing');
    if (begins) this.set('kept/phase', 'running');
    this.set('kept/position', 0);
    this.set('kept/origin', this.host.clock.now - position);
    steer();
    this.settle();
  }

  /** Puts a track whose offset has changed back in time. */
  retime(track: Track): void {
    if (this.phase === 'running') track.start(this.origin);
    else this.needsCue = this.position > 0;
    this.settle();
  }

  /** Its project has gone, and its points with it. */
  unload(): void {
    this.unloaded = true;
    for (const cancel of this.ends) cancel();
    for (const track of this.tracks) track.stopRecording();
  }

  /** Brings the tracks in line with what the deck has been told. It does no harm to call it again. */
  settle(): void {
    this.toldAt = Math.max(this.toldAt, this.host.clock.now);
    const runs = this.wantsToRun && !this.held;
    if (this.phase === 'running' && !runs) this.rest('halted', this.position, true);
    if (this.transport !== 'recording') for (const track of this.tracks) track.stopRecording();
    if (this.phase === 'running') this.record();
    if (this.busy) return;
    const stale = this.tracks.filter((track) => track.stale);
    if (stale.length > 0) return this.wait(() => this.load(stale));
    if (this.needsCue && this.phase !== 'running') return this.wait(() => this.cue());
    if (runs && this.phase !== 'running') this.run();
    if (this.phase === 'running') this.watchEnds();
  }

  private get transport(): Transport {
    return this.get('kept/transport') as Transport;
  }

  private get phase(): Phase {
    return this.get('kept/phase') as Phase;
  }

  /** While it runs, the frame of its top. */
  private get origin(): Frames {
    return Number(this.get('kept/origin'));
  }

  private get wantsToRun(): boolean {
    return this.transport === 'playing' || this.transport === 'recording';
  }

  /** A muted project's files stand still, so its decks must too. A recording goes on. */
  get held(): boolean {
    const muted = this.host.controls.get(`${this.base}/mute`) === true;
    return this.isOn('hold') || (muted && this.transport !== 'recording');
  }

  /** Its own switch, or the unit's master. */
  private isOn(leaf: 'hold' | 'isolate'): boolean {
    const master = this.host.controls.get(`${unitPath(this.base)}/${leaf}`);
    return Number(this.get(leaf)) > 0 || Number(master) > 0;
  }

  private async load(tracks: readonly Track[]): Promise<void> {
    await Promise.all(tracks.map((track) => track.load()));
    if (this.unloaded) return;
    if (this.phase !== 'running') this.needsCue ||= this.position > 0;
    else for (const track of tracks) track.start(this.origin);
  }

  private async cue(): Promise<void> {
    this.needsCue = false;
    if (!this.underWay) for (const track of this.tracks) track.rewind();
    await Promise.all(this.tracks.map((track) => track.cue(this.position)));
  }

  private wait(work: () => Promise<void>): void {
    const report = (error: unknown): void => {
      const { message, fix } = toProblem(error);
      if (!this.unloaded) this.host.log.error({ message: `deck ${this.number}: ${message}`, fix });
    };
    this.busy = true;
    const { clock } = this.host;
    clock
      .hold(async () => {
        let done: Promise<void> | undefined;
        if (!this.unloaded) clock.asOf(this.toldAt, () => void (done = work()));
        await done?.catch(report);
        this.busy = false;
        if (!this.unloaded) clock.asOf(this.toldAt, () => this.settle());
      })
      .catch(report);
  }

  private run(): void {
    const { tracks, position, transport } = this;
    if (!this.underWay) for (const track of tracks) track.rewind();
    const playing = tracks.filter(
      ({ player, armed }) => player && !(armed && transport === 'recording'),
    );
    const frame = Math.max(
      this.host.clock.now,
      ...playing.map(({ player }) => player?.readyAt ?? 0),
    );
    this.set('kept/origin', frame - position);
    this.set('kept/phase', 'running');
    for (const track of playing) track.start(this.origin);
    this.record();
  }

  /** If one track cannot record, the deck stops, so that nobody believes that it does. */
  private record(): void {
    if (this.transport !== 'recording') return;
    try {
      for (const track of this.tracks) {
        if (!track.armed) track.stopRecording();
        else track.record(this.origin, () => this.onTakeLost());
      }
    } catch (error) {
      this.command('stopped');
      throw error;
    }
    if (!this.tracks.some(({ recording }) => recording)) this.set('kept/transport', 'playing');
  }

  private onTakeLost(): void {
    if (!this.unloaded && this.transport === 'recording') this.command('playing');
  }

  /** Stands still at a position. */
  private rest(phase: Exclude<Phase, 'running'>, position: Frames, pauseTracks = false): void {
    for (const cancel of this.ends.splice(0)) cancel();
    this.set('kept/phase', phase);
    this.set('kept/position', position);
    for (const track of this.tracks) {
      track.stopRecording();
      if (pauseTracks) track.halt('paused');
    }
  }

  private watchEnds(): void {
    for (const cancel of this.ends.splice(0)) cancel();
    const players = this.tracks.flatMap(({ player }) => player ?? []);
    const sounding = players.filter(({ state }) => state !== 'stopped');
    if (sounding.length === 0 && this.transport === 'playing') this.release();
    else this.ends = sounding.map((player) => player.onEnd(() => this.settle()));
  }

  private get(leaf: string): ControlValue {
    return this.host.controls.get(`${this.path}/${leaf}`);
  }

  private set(leaf: string, value: ControlValue): void {
    this.host.controls.set(`${this.path}/${leaf}`, value);
  }
}
