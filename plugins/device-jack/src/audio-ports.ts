import type { Frames } from 'periphon/sdk';
import type { Jack, Pointer } from './library.js';

/** The samples of some ports. JACK may move a port's buffer between any two cycles. */
export class AudioPorts {
  /** One for each port, as of the last `locate`. */
  readonly samples: Float32Array[];
  /** A server has few buffers, so once each has been seen a cycle makes nothing. */
  private readonly views = new Map<number, Float32Array>();

  constructor(
    private readonly jack: Jack,
    readonly ports: readonly Pointer[],
  ) {
    this.samples = ports.map(() => new Float32Array(0));
  }

  locate(period: Frames): void {
    const { jack, ports, views, samples } = this;
    for (let p = 0; p < ports.length; p++) {
      const key = jack.bufferKey(ports[p], period);
      let view = views.get(key);
      if (!view || view.length < period) {
        view = new Float32Array(jack.view(jack.buffer(ports[p], period), 4 * period));
        views.set(key, view);
      }
      samples[p] = view;
    }
  }
}
