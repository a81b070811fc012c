import { setTimeout as sleep } from 'node:timers/promises';
import { UserError, type Frames, type Host, type Origin, type Seconds } from 'periphon/sdk';
import { problemsIn } from '../book/field.js';
import type { Run, RunTest } from '../play/run.js';
import type { SoundFinder } from '../points/sources.js';
import type { Book, Sound } from '../service/index.js';
import { answersTo, hasSound } from './names.js';
import type { Seat, Standby } from './standby.js';

/** A source stays this long after its end, in case it has slipped. */
const LINGER: Seconds = 0.1;

interface SoundsParts {
  readonly host: Pick<Host, 'clock' | 'log' | 'projects'>;
  readonly standby: Standby;
  books(): readonly Book[];
  /** Told when a seat has been taken from standby. */
  taken(): void;
}

/** A sound that has been fired, and is yet to start. */
interface Start {
  readonly seat: Seat;
  readonly run: Run;
  readonly origin: Origin;
  begin(source: string): void;
}

/** What waits for sounds that were not ready when they were fired. */
interface Deferred {
  readonly starts: readonly Start[];
  readonly run?: Run;
  action(): void;
}

export interface SavedSeat {
  readonly sound: Sound;
  readonly name: string;
  readonly sounding: boolean;
}

/** The sounds of `file` steps. Each firing plays on a source of its own, which leaves at its end. */
export class Sounds implements SoundFinder {
  /** Oldest first. */
  private readonly sounding = new Set<Seat>();
  private readonly late = new Set<Start>();
  private deferred: Deferred[] = [];
  /** Set while sounds are being fired that must wait for each other. */
  private batch: Start[] | undefined;
  /** Set while a lone sound is being started as soon as can be. */
  private slips = false;

  constructor(private readonly parts: SoundsParts) {}

  /** Of those that are playing. One that loops or is paused has an infinite one. */
  get ends(): Frames[] {
    const { projects } = this.parts.host;
    return [...this.sounding].flatMap(
      ({ sound, name }) => projects.player(sound.project, name)?.endsAt ?? [],
    );
  }

  /**
   * Runs `fire`, which starts these sounds, as of the first frame on which all can be heard. So its
   * fades and waits count from their first sample. Unless all are ready they wait for each other.
   */
  together(sounds: readonly Sound[], fire: () => void): void {
    const { host, standby } = this.parts;
    const ready = this.batch ? 0 : standby.readyAt(sounds);
    if (ready !== undefined) return this.asOf(ready, sounds.length, fire);
    const batch: Start[] = (this.batch = []);
    // Live, a wait or a follow comes due ahead of time, and the disk may be quicker than that.
    const fired = host.clock.now;
    try {
      fire();
    } finally {
      this.batch = undefined;
      const seats = batch.map(({ seat }) => seat);
      void Promise.all(seats.map(({ loaded }) => loaded)).then(() =>
        this.asOf(Math.max(fired, standby.soonestFor(seats)), seats.length, () =>
          this.catchUp(batch),
        ),
      );
    }
  }

  /** `begin` is given its source just before the first sample. A failure is logged at `origin`. */
  start(sound: Sound, run: Run, origin: Origin, begin: Start['begin']): void {
    this.together([sound], () => {
      const start = { seat: this.parts.standby.take(sound), run, origin, begin };
      this.parts.taken();
      if (!this.batch) return this.launch(start);
      this.batch.push(start);
      this.late.add(start);
    });
  }

  /** Runs `action` now, or once the late sounds that pass `test` have started. `run` may drop it. */
  afterLate(test: (sound: Sound, run: Run) => boolean, action: () => void, run?: Run): void {
    const starts = [...this.late].filter((start) => test(start.seat.sound, start.run));
    if (starts.length === 0) action();
    else this.deferred.push({ starts, run, action });
  }

  dropLate(test: RunTest): void {
    for (const start of this.late) if (test(start.run)) this.late.delete(start);
    this.deferred = this.deferred.filter(({ run }) => !run || !test(run));
  }

  find(base: string, name: string): string[] {
    const seats = [...this.sounding].filter(({ sound }) => answersTo(sound, base, name));
    return seats.flatMap((seat) => {
      const player = this.parts.host.projects.player(base, seat.name);
      return player && player.state !== 'stopped' ? player.path : [];
    });
  }

  knows(base: string, name: string): boolean {
    return this.parts.books().some((book) => hasSound(book, base, name));
  }

  soundOn(base: string, source: string): string | undefined {
    return this.parts.standby.seatNamed(base, source)?.sound.name;
  }

  forget(base: string): void {
    for (const seat of this.sounding) if (seat.sound.project === base) this.sounding.delete(seat);
    this.parts.standby.forget(base);
  }

  save(): SavedSeat[] {
    return this.parts.standby.all.map((seat) => {
      return { sound: seat.sound, name: seat.name, sounding: this.sounding.has(seat) };
    });
  }

  /** The host has brought the sources back. Those that were only waiting are loaded afresh. */
  async restore({ sound, name, sounding }: SavedSeat): Promise<void> {
    const { host, standby } = this.parts;
    const player = host.projects.player(sound.project, name);
    const seat = standby.adopt(sound, name);
    if (sounding && player && player.state !== 'stopped') this.watch(seat);
    else await standby.release(seat);
  }

  /**
   * A Go leaves the engine little time. If a busy machine takes longer, one sound had better be late
   * than lose its attack; several may be stems, which must stay locked.
   */
  private asOf(frame: Frames, count: number, action: () => void): void {
    const [{ clock }, outer] = [this.parts.host, this.slips];
    if (frame > clock.now) this.slips = count === 1;
    try {
      clock.asOf(frame, action);
    } finally {
      this.slips = outer;
    }
  }

  private catchUp(batch: readonly Start[]): void {
    for (const start of batch) {
      if (this.late.delete(start)) this.launch(start);
      else void this.parts.standby.release(start.seat);
    }
    const isDue = ({ starts }: Deferred): boolean => starts.every((one) => !this.late.has(one));
    // One at a time, since an action may drop those behind it.
    for (let due; (due = this.deferred.find(isDue)); due.action()) {
      this.deferred.splice(this.deferred.indexOf(due), 1);
    }
  }

  private launch({ seat, origin, begin }: Start): void {
    const { host, standby } = this.parts;
    try {
      if (seat.state === 'failed') throw seat.error;
      const player = host.projects.player(seat.sound.project, seat.name);
      if (!player) throw new UserError(`${seat.sound.project} is not loaded`);
      begin(player.path);
      player.start({ slips: this.slips });
      this.watch(seat);
    } catch (error) {
      for (const problem of problemsIn(error, origin)) host.log.error(problem);
      void standby.release(seat);
    }
  }

  private watch(seat: Seat): void {
    this.sounding.add(seat);
    this.parts.host.projects.player(seat.sound.project, seat.name)?.onEnd(() => {
      this.sounding.delete(seat);
      const { clock } = this.parts.host;
      clock.at(clock.now + LINGER * clock.sampleRate, () => void this.releaseAt(clock.now, seat));
    });
  }

  /** Live, an end is told ahead of time, and the source must stay until it has been played. */
  private async releaseAt(end: Frames, seat: Seat): Promise<void> {
    const { clock } = this.parts.host;
    // Only outside the clock's action is `now` the present.
    await seat.loaded;
    while (clock.now < end)
      await sleep((1000 * (end - clock.now)) / clock.sampleRate, undefined, { ref: false });
    await this.parts.standby.release(seat);
  }
}
