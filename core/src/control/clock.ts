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
  /** Told of what an action throws. */
  onError: (error: unknown) => void = () => undefined;
  private heap: Appointment[] = [];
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
    let place = heap.length;
    for (; place > 0 && before(appointment, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = appointment;
    if (place === 0) this.onEarlier();
    return () => this.cancel(appointment);
  }

  abstract frameAt(time: number): Frames;

  /** Does work that takes real time, such as a build. A render stands still for it. */
  abstract hold<T>(work: () => Promise<T>): Promise<T>;

  protected abstract present(): Frames;

  protected onEarlier(): void {}

  get nextFrame(): Frames {
    return this.heap.at(0)?.frame ?? Infinity;
  }

  protected runNext(): void {
    const { heap } = this;
    const [first] = heap;
    const last = heap.pop() ?? first;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[place] = heap[child];
      place = child;
    }
    if (heap.length > 0) heap[place] = last;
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
    if (++this.cancelled <= this.heap.length / 2) return;
    // A sorted array is a heap.
    this.heap = this.heap.filter(({ action }) => action).sort((a, b) => (before(a, b) ? -1 : 1));
    this.cancelled = 0;
  }
}
