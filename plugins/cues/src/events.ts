import { toProblem, type Cancel, type Logger } from 'periphon/sdk';
import type { CueEvent } from './service/index.js';

export class Events {
  private readonly listeners = new Set<(event: CueEvent) => void>();

  constructor(private readonly log: Logger) {}

  subscribe(listener: (event: CueEvent) => void): Cancel {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  emit(event: CueEvent): void {
    for (const listener of this.listeners) {
      try {
        listener(event);
      } catch (error) {
        this.log.error(`a listener to the cues threw: ${toProblem(error).message}`);
      }
    }
  }
}
