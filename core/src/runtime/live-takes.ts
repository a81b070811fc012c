import type { Frames } from '../sdk/index.js';
import type { EngineRequest } from './live-protocol.js';
import type { Take, Takes } from './takes.js';

interface OpenTake {
  readonly take: Take;
  readonly onClosed: () => void;
  stopping?: boolean;
}

/** The host's list of takes, from which a new engine process carries each on in its file. */
export class LiveTakes implements Takes {
  private readonly open = new Map<number, OpenTake>();
  /** Undefined while no engine runs. */
  private send: ((request: EngineRequest) => void) | undefined;

  start(take: Take): Promise<void> {
    this.send?.({ type: 'take', take });
    return new Promise((onClosed) => this.open.set(take.id, { take, onClosed }));
  }

  stop(id: number, until: Frames): void {
    const open = this.open.get(id);
    if (!open || !this.send) return this.onClosed(id);
    open.stopping = true;
    this.send({ type: 'take-until', id, until });
  }

  onClosed(id: number): void {
    this.open.get(id)?.onClosed();
    this.open.delete(id);
  }

  onRunning(send: (request: EngineRequest) => void): void {
    this.send = send;
    for (const { take } of this.open.values()) send({ type: 'take', take });
  }

  /** `forGood` is the end of the show. */
  onLost(forGood: boolean): void {
    this.send = undefined;
    for (const [id, { stopping }] of this.open) if (stopping || forGood) this.onClosed(id);
  }
}
