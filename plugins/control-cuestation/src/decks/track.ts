import { toProblem, UserError } from 'periphon/sdk';
import type { ControlValue, Frames, Host, Player, Recording } from 'periphon/sdk';
import { parseIndices } from '../points/address.js';
import { mirror, put } from '../points/mirror.js';
import { lengthOf, locate, type Run } from './laps.js';
import { busNamed, clausesOf, expectInside, findFile } from './media.js';
import { FOR_EVER, trackId, unitPath } from './paths.js';

/** A loop count that was never set: the source loops as its project says. */
export const AS_DECLARED = -2;
/** The points that a file's source takes from its track. */
export const MIXED = ['gain', 'azimuth', 'elevation'];

const lapsOf = (loops: number): number => (loops === FOR_EVER ? Infinity : loops + 1);
const loopsOf = (laps: number): number => (laps === Infinity ? FOR_EVER : Math.max(0, laps - 1));

/**
 * One file of a deck, on a source of its own or on one that the project declares. What it must
 * remember is in the store, below `kept/`, so that it outlasts builds and `--resume`.
 */
export class Track {
  readonly path: string;
  /** Of the source that it adds for a file. */
  private readonly name: string;
  private take: Recording | undefined;
  /** Resolves when the last take can be read. */
  private written: Promise<void> | undefined;
  /** Media that would not load, and is not tried again until it is set again. */
  private failed: string | undefined;

  constructor(
    private readonly host: Host,
    private readonly base: string,
    deck: number,
    readonly number: number,
  ) {
    this.path = `${unitPath(base)}/track/${trackId(deck, number)}`;
    this.name = `deck-${deck}-${number}`;
  }

  get media(): string {
    return String(this.get('kept/media'));
  }

  /** The project's own source, if that is what its media names. */
  get bus(): string | undefined {
    return String(this.get('kept/bus')) || undefined;
  }

  /** Undefined until its media has loaded, and while it records. */
  get player(): Player | undefined {
    if (this.media === '' || this.get('kept/loaded') !== this.media) return undefined;
    return this.host.projects.player(this.base, this.bus ?? this.name);
  }

  /** Whether `load` has work to do. */
  get stale(): boolean {
    if (this.take || this.media === this.failed) return false;
    return this.media === '' ? this.get('kept/loaded') !== '' : !this.player;
  }

  get offset(): Frames {
    return Number(this.get('offset'));
  }

  get armed(): boolean {
    return String(this.get('input')).trim() !== '' && this.get('enabled') === true;
  }

  get recording(): boolean {
    return this.take !== undefined;
  }

  /** Throws unless the media can be found. Gives the project's source, if it names one. */
  check(media: string): string | undefined {
    if (media === '') return undefined;
    const bus = busNamed(this.host.projects.require(this.base), media);
    if (!bus) this.find(media);
    return bus;
  }

  /** For media that has passed `check`. What it played before stops. */
  choose(media: string, bus: string | undefined): void {
    this.failed = undefined;
    if (media === this.media) return;
    this.halt('stopped');
    // Its Enable was the bus's mute.
    if (this.player && !this.get('enabled'))
      this.host.controls.set(`${this.player.path}/mute`, false);
    this.set('kept/media', media);
    this.set('kept/bus', bus ?? '');
  }

  /** Never rejects: a file that cannot be played costs only its own track. */
  async load(): Promise<void> {
    const { projects, log } = this.host;
    await this.written;
    const { media, bus, base, name } = this;
    try {
      this.set('kept/loaded', '');
      const { sources } = projects.require(base);
      if (sources.some((source) => source.joined && source.name === name))
        await projects.removeSource(base, name);
      if (media !== '' && !bus)
        await projects.addSource(base, { name, file: this.find(media), autoplay: false });
      this.set('kept/loaded', media);
      if (media !== this.media || media === '') return;
      if (!this.player) throw new UserError(`there is no longer a file source "${media}"`);
      this.rewind();
      for (const leaf of MIXED) this.follow(leaf);
      if (!this.get('enabled')) this.follow('enabled');
    } catch (error) {
      this.failed = media;
      const { message, fix } = toProblem(error);
      log.error({ message: `${base}: ${name} stays silent: ${message}`, fix });
    }
  }

  /** Passes one of its points on to its source. A disabled track runs on, muted, and so in time. */
  follow(leaf: string): void {
    const { player, host } = this;
    if (!player) return;
    if (leaf === 'enabled') put(host.controls, `${player.path}/mute`, !this.get(leaf));
    else if (MIXED.includes(leaf) && !this.bus)
      mirror(host, `${this.path}/${leaf}`, `${player.path}/${leaf}`);
  }

  /** As the deck has it in frames, with its loops. */
  length(underWay: boolean): Frames {
    const run = this.run(underWay);
    return run ? Math.round(lengthOf(run) * this.host.clock.sampleRate) : 0;
  }

  loopsLeft(underWay: boolean): number {
    const { player } = this;
    const laps = this.laps(underWay);
    return loopsOf(underWay && player ? laps - player.lap + 1 : laps);
  }

  /** Under way it changes this run alone; otherwise it is the count that every run starts with. */
  setLoopsLeft(loops: number, underWay: boolean): void {
    const { player } = this;
    if (!underWay || !player) return this.set('kept/loops', loops);
    this.set('kept/loops', loopsOf(this.laps(false)));
    this.host.controls.set(`${player.path}/loop`, player.lap - 1 + lapsOf(loops));
  }

  /** Stops it, and gives it back the loops that a run starts with. */
  rewind(): void {
    const { player } = this;
    this.halt('stopped');
    if (player) put(this.host.controls, `${player.path}/loop`, this.laps(false));
  }

  /** Reads ahead from a place on the deck, so that a start there misses nothing. */
  async cue(position: Frames): Promise<void> {
    const run = this.run(true);
    const from = run && locate(run, (position - this.offset) / this.host.clock.sampleRate);
    if (from) await this.player?.prepare(from);
    else this.halt('stopped');
  }

  /** Plays in time with a deck whose top was, or will be, at `origin`. */
  start(origin: Frames): void {
    const [{ player }, { clock }] = [this, this.host];
    const [run, at] = [this.run(true), origin + this.offset];
    if (!player || !run) return;
    const isPast = at < clock.now;
    const heard = player.start({ at, position: run.start, lap: 1 });
    if (isPast || heard === at) return;
    // Its source has only just joined, and would play late: better to lose its first moments.
    const from = locate(run, (heard - at) / clock.sampleRate);
    if (from) player.start({ at: heard, ...from });
    else this.halt('stopped');
  }

  halt(state: 'paused' | 'stopped'): void {
    const { player } = this;
    if (player) this.host.controls.set(`${player.path}/state`, state);
  }

  /** The take becomes its media, at the place on the deck where it began. `onLost` is for a disk error. */
  record(origin: Frames, onLost: () => void): void {
    if (this.take) return;
    const { controls, recordings, show } = this.host;
    const [folder = ''] = clausesOf(String(controls.get(`${unitPath(this.base)}/path/record`)));
    const label = String(this.get('label')).replace(/[^\p{L}\p{M}\p{N} _-]+/gu, '_');
    const inputs = parseIndices(
      String(this.get('input')),
      show.inputs.length,
      'an input to record',
    );
    const file = `${expectInside(folder) || '.'}/${label.trim() || this.name}.wav`;
    const take = recordings.start({ file, inputs, numbered: true });
    this.choose(take.file, undefined);
    [this.take, this.written] = [take, take.ended];
    this.set('offset', take.start - origin);
    void take.ended.then(() => {
      if (this.take !== take) return;
      this.take = undefined;
      onLost();
    });
  }

  stopRecording(): void {
    void this.take?.stop();
    this.take = undefined;
  }

  clear(): void {
    this.choose('', undefined);
    const { controls } = this.host;
    for (const leaf of [...MIXED, 'label', 'enabled', 'offset', 'input', 'kept/loops'])
      put(
        controls,
        `${this.path}/${leaf}`,
        controls.describe(`${this.path}/${leaf}`)?.default ?? 0,
      );
  }

  private laps(underWay: boolean): number {
    const [{ player }, loops] = [this, Number(this.get('kept/loops'))];
    if (!(underWay && player) && loops !== AS_DECLARED) return lapsOf(loops);
    return player ? Number(this.host.controls.get(`${player.path}/loop`)) : 1;
  }

  private run(underWay: boolean): Run | undefined {
    const { player } = this;
    if (!player) return undefined;
    const [start, end, loopStart, loopEnd, rate] = [
      'start',
      'end',
      'loop_start',
      'loop_end',
      'rate',
    ].map((leaf) => Number(this.host.controls.get(`${player.path}/${leaf}`)));
    return { start, end, loopStart, loopEnd, rate, laps: this.laps(underWay) };
  }

  private find(media: string): string {
    const mediaPath = String(this.host.controls.get(`${unitPath(this.base)}/path/media`));
    return findFile(this.host.projects.require(this.base), mediaPath, media);
  }

  private get(leaf: string): ControlValue {
    return this.host.controls.get(`${this.path}/${leaf}`);
  }

  private set(leaf: string, value: ControlValue): void {
    this.host.controls.set(`${this.path}/${leaf}`, value);
  }
}
