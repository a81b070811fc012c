import type { Frames, Host } from 'periphon/sdk';

/** Holds each message until its frame is heard, since the clock runs its actions ahead of time. */
export class Outbox {
  private readonly waiting: { readonly frame: Frames; readonly bytes: Uint8Array }[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'mode'>,
    private readonly deliver: (bytes: Uint8Array) => void,
  ) {}

  add(bytes: Uint8Array): void {
    const { clock, mode } = this.host;
    if (mode !== 'run') return this.deliver(bytes);
    const frame = clock.now;
    const place = this.waiting.findLastIndex((earlier) => earlier.frame <= frame) + 1;
    this.waiting.splice(place, 0, { frame, bytes });
    if (place === 0) this.release();
  }

  /** Sends all that waits, so that no note is left on when the show stops. */
  flush(): void {
    clearTimeout(this.timer);
    for (const { bytes } of this.waiting.splice(0)) this.deliver(bytes);
  }

  private release(): void {
    const { clock } = this.host;
    clearTimeout(this.timer);
    const heard = clock.frameAt(Date.now());
    const early = this.waiting.findIndex(({ frame }) => frame > heard);
    const due = this.waiting.splice(0, early < 0 ? Infinity : early);
    if (early >= 0) {
      const wait = ((this.waiting[0].frame - heard) * 1000) / clock.sampleRate;
      this.timer = setTimeout(() => this.release(), wait);
    }
    for (const { bytes } of due) this.deliver(bytes);
  }
}
