import type { Host } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { ENVELOPE } from '../service/index.js';

const STATE = /^(\/.*\/source\/\d+)\/state$/;

/** Sources fade in and out on a level of their own, so that their faders stay where they are. */
export class Envelopes {
  constructor(private readonly host: Pick<Host, 'controls'>) {
    host.controls.addToStrips(ENVELOPE, 'level');
    // Whoever plays a source wants to hear it, though a cue has faded it out or is doing so.
    host.controls.subscribe(({ path, value }) => {
      const source = value === 'playing' ? STATE.exec(path)?.[1] : undefined;
      if (source && !this.isOpening(source)) host.controls.set(`${source}/${ENVELOPE}`, 0);
    });
  }

  /** Undefined for a path that is no envelope. */
  sourceOf(path: string): string | undefined {
    return path.endsWith(`/${ENVELOPE}`) ? path.slice(0, -ENVELOPE.length - 1) : undefined;
  }

  to(source: string, level: number): Write {
    return { path: `${source}/${ENVELOPE}`, value: level, fadeable: true };
  }

  /** Whether it is fully open, or on its way there. */
  isOpening(source: string): boolean {
    const [{ controls }, path] = [this.host, `${source}/${ENVELOPE}`];
    return (controls.fadeOf(path)?.to ?? controls.get(path)) === 0;
  }
}
