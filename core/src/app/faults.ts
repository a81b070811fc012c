import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import type { Fault } from '../sdk/index.js';

const KEPT = 50;

/** The latest faults, oldest first. */
@injectable()
export class Faults {
  readonly recent: Fault[] = [];

  constructor(@inject(HostHooks) private readonly hooks: HostHooks) {}

  report(fault: Omit<Fault, 'time'>): void {
    const timed = { ...fault, time: Date.now() };
    if (this.recent.push(timed) > KEPT) this.recent.shift();
    this.hooks.fault.call(timed);
  }
}
