import { toProblem } from 'periphon/sdk';
import type { Cancel, Frames, Host, Player, Seconds, TimecodeLabel } from 'periphon/sdk';
import { Follower, type Line, type Mark } from './follower.js';
import type { Options } from './options.js';
import { FRAME_RATES, secondsOf, type FrameRate, type Timecode } from './service/index.js';
import type { TimecodeEvent, TimecodeState } from './service/index.js';
import { steer } from './steer.js';

export const TICK: Seconds = 0.1;
/** In frames of the time code: what a break costs besides its own length. */
const LOST = 3;

type Listener = (event: TimecodeEvent) => void;

/** The show's time: its passes, and the beat to which its listeners work. */
export class Timeline implements Omit<Timecode, 'generator'> {
  rate: FrameRate = FRAME_RATES[1];
  private readonly follower: Follower;
  private readonly listeners = new Set<Listener>();
  private generated: Line | undefined;
  /** Where it stands while it is stopped, and whether it was told to. */
  private rest: { time: Seconds; parked: boolean } | undefined;
  private heardAt: Frames = -Infinity;
  /** For how long the signal had been missing at the last tick, at the least. */
  private silence: Seconds = 0;
  private readonly waiting: { due: Frames; action: () => void }[] = [];
  private pass = 0;
  private begunAt: Frames = -Infinity;
  private cancel: Cancel | undefined;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'log'>,
    private readonly options: Options,
  ) {
    this.follower = new Follower(host.clock.sampleRate);
  }

  get state(): TimecodeState {
    if (this.generated) return 'generating';
    if (!this.line) return 'stopped';
    return this.silence > 0 ? 'freewheel' : 'locked';
  }

  get speed(): number {
    return this.line?.speed ?? 0;
  }

  get time(): Seconds | undefined {
    return this.timeAt(this.host.clock.now) ?? this.rest?.time;
  }

  timeAt(frame: Frames): Seconds | undefined {
    const { line } = this;
    return line && line.time + ((frame - line.frame) * line.speed) / this.host.clock.sampleRate;
  }

  when(time: Seconds, action: () => void): void {
    const { line, pass } = this;
    const { clock } = this.host;
    if (!line) return;
    const frame = line.frame + ((time - line.time) * clock.sampleRate) / line.speed;
    clock.at(frame, () => this.pass === pass && action());
  }

  secondsOf(label: TimecodeLabel): Seconds {
    return secondsOf(label, this.rate);
  }

  steer(player: Player, from: Seconds, afresh: boolean): void {
    const { time = 0, speed, line } = this;
    const tolerance = this.options.number('tolerance') / 1000;
    if (line) steer(player, { due: time - from, speed, tolerance }, afresh);
  }

  subscribe(listener: Listener): Cancel {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /**
   * Runs `action` at the first tick from `due` on, or on that very frame if it is `urgent` or there
   * are no ticks. Waking the host for every word of LTC would cost more than reading it.
   */
  defer(due: Frames, urgent: boolean, action: () => void): void {
    this.waiting.push({ due, action });
    if (urgent || !this.line) this.host.clock.at(due, () => this.catchUp());
  }

  hear(mark: Mark, at: Frames): void {
    const outcome = this.generated ? 'ignored' : this.follower.take(mark);
    if (outcome === 'ignored') return;
    [this.heardAt, this.silence, this.rate] = [at, 0, mark.rate];
    if (outcome === 'followed') return;
    const from = mark.time - mark.trust.lock * mark.rate.period;
    const { parked = false, time = 0 } = this.rest ?? {};
    this.begin(parked && time > from && time < mark.time ? time : from);
  }

  generate(time: Seconds, rate: FrameRate): void {
    this.follower.line = undefined;
    this.generated = { frame: this.host.clock.now, time, speed: 1, rate };
    this.rate = rate;
    this.begin(time);
  }

  stop(): void {
    const time = this.generated ? this.time : this.line?.time;
    if (time === undefined) return;
    this.end();
    this.generated = this.follower.line = undefined;
    this.rest = { time, parked: false };
    this.emit({ type: 'stop' });
  }

  park(time: Seconds, rate: FrameRate, wasRead = false): void {
    if (this.rest?.parked && this.rest.time === time && this.rate === rate) return;
    this.stop();
    this.end();
    [this.rest, this.rate] = [{ time, parked: true }, rate];
    this.announce(() => this.emit({ type: 'park', at: time, wasRead }));
  }

  private get line(): Line | undefined {
    return this.generated ?? this.follower.line;
  }

  private catchUp(): void {
    const { waiting, host } = this;
    while (waiting.length > 0 && waiting[0].due <= host.clock.now) waiting.shift()?.action();
  }

  private begin(from: Seconds): void {
    this.end();
    this.rest = undefined;
    const { pass } = this;
    this.announce(() => {
      this.emit({ type: 'pass', from });
      if (this.pass === pass) this.tick();
    });
  }

  /**
   * Not at once, since a cue may be what moved it. Nor twice in one beat, which bounds the work of a
   * scrub, and lets the clock go on past a cue that locates to its own time.
   */
  private announce(action: () => void): void {
    const { clock } = this.host;
    this.cancel = clock.at(Math.max(clock.now, this.begunAt + TICK * clock.sampleRate), () => {
      this.begunAt = clock.now;
      action();
    });
  }

  private end(): void {
    this.pass++;
    this.cancel?.();
  }

  private tick(): void {
    const [{ clock }, { pass }] = [this.host, this];
    this.catchUp();
    if (this.pass !== pass) return;
    this.silence = (clock.now - this.heardAt) / clock.sampleRate - LOST * this.rate.period;
    if (!this.generated && this.silence > this.options.number('freewheel')) return this.stop();
    const until = clock.now + Math.round(TICK * clock.sampleRate);
    this.cancel = clock.at(until, () => this.tick());
    this.emit({ type: 'tick', until });
  }

  private emit(event: TimecodeEvent): void {
    for (const listener of this.listeners) {
      try {
        listener(event);
      } catch (error) {
        this.host.log.error(toProblem(error));
      }
    }
  }
}
