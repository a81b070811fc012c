import { foldName, type Frames, type Host, type SourceDescription } from 'periphon/sdk';
import type { Sound } from '../service/index.js';
import { identityOf } from './names.js';

/** A source that the cues have added to a project, to play one sound once. */
export interface Seat {
  readonly sound: Sound;
  /** The source's name. */
  readonly name: string;
  /** Never rejects. */
  readonly loaded: Promise<void>;
  state: 'loading' | 'ready' | 'failed';
  error?: unknown;
  /** When it was asked for, by `Date.now`, and whether its file has changed since. */
  readonly opened: number;
  stale?: boolean;
}

interface StandbyParts {
  readonly host: Pick<Host, 'projects'>;
  /** Told the path of each source that has joined. */
  joined(source: string): void;
}

/** A cue file is the show's own, so it may name a file anywhere, as project.yaml may. */
export const TRUSTED = { trusted: true };

export const describe = ({ source }: Sound, name: string): SourceDescription => {
  return { ...source, name, autoplay: false };
};

/** Keeps a source waiting for each sound that is about to be needed, so that Go finds it ready. */
export class Standby {
  /** Every source that is the cues', from when it is asked for until it has left. */
  private readonly seats = new Set<Seat>();
  private spares: Seat[] = [];
  private wanted: readonly Sound[] = [];
  private working: Promise<void> | undefined;

  constructor(private readonly parts: StandbyParts) {}

  get all(): Seat[] {
    return [...this.seats];
  }

  get waiting(): Seat[] {
    return [...this.spares];
  }

  seatNamed(base: string, name: string): Seat | undefined {
    return this.all.find((seat) => seat.name === name && seat.sound.project === base);
  }

  /** Most urgent first, and a sound as often as it is needed. Resolves once they are ready. */
  want(sounds: readonly Sound[]): Promise<void> {
    this.wanted = sounds;
    return (this.working ??= this.work());
  }

  /** The first frame on which they could all start. Undefined unless each has a seat that is ready. */
  readyAt(sounds: readonly Sound[]): Frames | undefined {
    const { missing, matched } = this.match(sounds, (seat) => this.isReady(seat));
    return missing.length === 0 ? this.soonestFor(matched) : undefined;
  }

  soonestFor(seats: readonly Seat[]): Frames {
    const { projects } = this.parts.host;
    const frames = seats.map(({ sound, name }) => projects.player(sound.project, name)?.readyAt);
    return frames.reduce<Frames>((latest, frame = 0) => Math.max(latest, frame), 0);
  }

  /** The seat is the caller's until it is released. With none waiting, one is loaded now. */
  take(sound: Sound): Seat {
    const alike = this.spares.filter((seat) => identityOf(seat.sound) === identityOf(sound));
    const seat =
      alike.find((one) => this.isReady(one)) ?? alike.find(({ state }) => state === 'loading');
    // One that has failed is tried afresh, since its file may have been mended.
    this.spares = this.spares.filter((one) => one !== seat);
    // Until the next forecast, it is not to be loaded again in place of this one.
    const index = this.wanted.findIndex((one) => identityOf(one) === identityOf(sound));
    if (index >= 0) this.wanted = this.wanted.toSpliced(index, 1);
    return seat ?? this.load(sound);
  }

  /** For a source that is already in its project, after `--resume`. */
  adopt(sound: Sound, name: string): Seat {
    const seat: Seat = {
      sound,
      name,
      loaded: Promise.resolve(),
      state: 'ready',
      opened: Date.now(),
    };
    this.seats.add(seat);
    return seat;
  }

  async release(seat: Seat): Promise<void> {
    await seat.loaded;
    // It fails if the project has gone, or someone has removed the source, and then all is done.
    if (this.seats.has(seat) && seat.state === 'ready') {
      await this.parts.host.projects
        .removeSource(seat.sound.project, seat.name)
        .catch(() => undefined);
    }
    this.seats.delete(seat);
  }

  /** The project has been unloaded, and its sources with it. */
  forget(base: string): void {
    for (const seat of this.seats) if (seat.sound.project === base) this.seats.delete(seat);
    this.spares = this.spares.filter((seat) => this.seats.has(seat));
  }

  /** Lets those that failed be tried again. */
  retry(): void {
    this.spares = this.spares.filter(({ state }) => state !== 'failed');
  }

  private isReady({ sound, name, state, stale }: Seat): boolean {
    return (
      state === 'ready' &&
      !stale &&
      this.parts.host.projects.player(sound.project, name) !== undefined
    );
  }

  /** Pairs sounds with the spares that `fit`. */
  private match(
    sounds: readonly Sound[],
    fit: (seat: Seat) => boolean,
  ): { missing: Sound[]; matched: Seat[]; unwanted: Seat[] } {
    const [matched, unwanted]: Seat[][] = [[], [...this.spares]];
    const missing = sounds.filter((sound) => {
      const same = (seat: Seat): boolean =>
        identityOf(seat.sound) === identityOf(sound) && fit(seat);
      const index = unwanted.findIndex(same);
      if (index >= 0) matched.push(...unwanted.splice(index, 1));
      return index < 0;
    });
    return { missing, matched, unwanted };
  }

  /** One change at a time, so that a list that is scrolled through queues no work for what is past. */
  private async work(): Promise<void> {
    // It always waits once, so that `working` has been set before it is cleared.
    let change: Promise<void> | undefined = this.next();
    do await change;
    while ((change = this.next()));
    this.working = undefined;
  }

  private next(): Promise<void> | undefined {
    const fit = (seat: Seat): boolean =>
      (seat.state !== 'ready' && !seat.stale) || this.isReady(seat);
    const { missing, unwanted } = this.match(this.wanted, fit);
    if (missing.length > 0) {
      const seat = this.load(missing[0]);
      this.spares.push(seat);
      return seat.loaded;
    }
    this.spares = this.spares.filter((seat) => seat !== unwanted[0]);
    return unwanted.length > 0 ? this.release(unwanted[0]) : undefined;
  }

  private load(sound: Sound): Seat {
    const { host, joined } = this.parts;
    const name = this.freeName(sound);
    const loaded = host.projects.addSource(sound.project, describe(sound, name), TRUSTED).then(
      ({ number }) => {
        seat.state = 'ready';
        joined(`${sound.project}/source/${number}`);
      },
      (error: unknown) => {
        Object.assign(seat, { state: 'failed', error });
        this.seats.delete(seat);
      },
    );
    const seat: Seat = { sound, name, loaded, state: 'loading', opened: Date.now() };
    this.seats.add(seat);
    return seat;
  }

  /** The sound's own name if it can be, or else such as `thunder~2`. A number is no name. */
  private freeName({ project, name }: Sound): string {
    const sources = this.parts.host.projects.get(project)?.sources ?? [];
    const own = this.all.filter(({ sound }) => sound.project === project);
    const taken = new Set([...sources, ...own].map((one) => foldName(one.name)));
    for (let count = 1; ; count++) {
      const candidate = count === 1 && !/^\d+$/.test(name) ? name : `${name}~${count}`;
      if (!taken.has(foldName(candidate))) return candidate;
    }
  }
}
