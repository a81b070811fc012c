import type { MachineCommand } from 'periphon-control-midi/service';
import type { Seconds, TimecodeLabel } from 'periphon/sdk';
import type { Options } from './options.js';
import { secondsOf, type FrameRate, type TimecodeGenerator } from './service/index.js';
import type { Timeline } from './timeline.js';

export const MIDNIGHT: TimecodeLabel = { hours: 0, minutes: 0, seconds: 0, frames: 0 };

/** A transport that runs the timeline from the sample clock. */
export class Generator implements TimecodeGenerator {
  /** Where it starts until it has run, and rewinds to. */
  home = MIDNIGHT;
  private place: TimecodeLabel | Seconds | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly options: Options,
  ) {}

  get running(): boolean {
    return this.timeline.state === 'generating';
  }

  start(from?: TimecodeLabel | Seconds): void {
    if (from === undefined && this.running) return;
    this.timeline.generate(this.timeOf(from ?? this.place ?? this.home), this.rate);
  }

  stop(): void {
    if (!this.running) return;
    this.place = this.timeline.time;
    this.timeline.stop();
  }

  locate(to: TimecodeLabel): void {
    this.place = to;
    if (this.running) this.start(to);
    // Time code that is being read is not the generator's to move.
    else if (this.timeline.state === 'stopped') this.timeline.park(this.timeOf(to), this.rate);
  }

  obey(command: MachineCommand): void {
    const { action } = command;
    if (command.action === 'locate') this.locate(command.time);
    if (action === 'play' || action === 'deferred_play') this.start();
    if (action === 'stop' || action === 'pause' || action === 'reset') this.stop();
    if (action === 'rewind' || action === 'reset') this.locate(this.home);
  }

  private get rate(): FrameRate {
    return this.options.rate ?? this.timeline.rate;
  }

  private timeOf(place: TimecodeLabel | Seconds): Seconds {
    return typeof place === 'number' ? place : secondsOf(place, this.rate);
  }
}
