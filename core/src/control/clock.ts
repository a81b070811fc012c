import { Heap } from '../sdk/heap.js';
import type { Cancel, Clock, Frames, Hertz } from '../sdk/index.js';

interface Appointment {
  readonly frame: Frames;
  readonly order: number;
  action?: () => void;
}

const before = (a: Appointment, b: Appointment): boolean =>
  (a.frame - b.frame || a.order - b.order) < 0;

/** The sample clock's diary. A render and a show each drive it in their own way. */
export abstract class ShowClock implements Clock {
  /** From a frame being rendered until it is heard. */
  latency: Frames = 0;
  /** Told of what an action throws. */
  onError: (error: unknown) => void = () => undefined;
  private readonly heap = new Heap(before);
  private made = 0;
  /** How many in the heap were cancelled. */
  private cancelled = 0;
  private running: Frames | undefined;

  constructor(readonly sampleRate: Hertz) {}

  get now(): Frames {
    return this.running ?? this.present();
  }

  /** The first frame for which a change made now is sure to reach the engine in time. */
  get soonest(): Frames {
    return this.now;
  }

  at(frame: Frames, action: () => void): Cancel {
    const { heap } = this;
    const appointment: Appointment = {
      frame: Math.max(Math.round(frame) || 0, this.now),
      order: this.made++,
      action,
    };
    heap.add(appointment);
    if (heap.first === appointment) this.onEarlier();
    return () => this.cancel(appointment);
  }

  asOf(frame: Frames, action: () => void): void {
    const outer = this.running;
    if (frame > this.now) this.running = Math.ceil(frame);
    try {
      action();
    } finally {
      this.running = outer;
    }
  }

  abstract frameAt(time: number): Frames;

  /** Does work that takes real time, such as a build. A render stands still for it. */
  abstract hold<T>(work: () => Promise<T>): Promise<T>;

  protected abstract present(): Frames;

  protected onEarlier(): void {}

  get nextFrame(): Frames {
    return this.heap.first?.frame ?? Infinity;
  }

  protected runNext(): void {
    const first = this.heap.take();
    if (!first) return;
    const { action } = first;
    if (!action) return void this.cancelled--;
    first.action = undefined;
    this.running = first.frame;
    try {
      action();
    } catch (error) {
      this.onError(error);
    } finally {
      this.running = undefined;
    }
  }

  /** A long wait that is started over and over must not fill the heap. */
  private cancel(appointment: Appointment): void {
    if (!appointment.action) return;
    appointment.action = undefined;
    if (++this.cancelled <= this.heap.size / 2) return;
    this.heap.keepOnly(({ action }) => action !== undefined);
    this.cancelled = 0;
  }
}
