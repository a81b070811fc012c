import type { Host, Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { isLoaded } from '../service/index.js';
import type { Playback } from './playback.js';
import { Timeline } from './timeline.js';

/** As short as a fade can be without a click. */
const CUT: Seconds = 0.02;
/** The tails stay off until the short delays before them, which are left alone, have run empty. */
const DRAINED: Seconds = 0.3;

/** Fades out every file and every long tail of the show, and leaves live sound as it is. */
export class Panic {
  /** Its own, since nothing may pause or cancel it. */
  readonly timeline: Timeline;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls' | 'projects'>,
    private readonly playback: Playback,
  ) {
    this.timeline = new Timeline(host, (path, ending) => {
      if (!path.endsWith('/tails')) return playback.faded(path, ending);
      const writes = [{ path, value: 0, fadeable: true }];
      this.timeline.writeAfter(writes, { wait: DRAINED, fade: 0, label: '' });
    });
  }

  /** Returns how long it takes: one that comes while another fades cuts that short. */
  start(seconds: Seconds): Seconds {
    const { host, playback, timeline } = this;
    const fade = timeline.fades.remaining > 0 ? CUT : Math.max(seconds, CUT);
    const started = [...playback.playing.keys()].filter(
      (one) => playback.stateOf(one) !== 'stopped',
    );
    const sources = [...new Set([...playback.files, ...started])];
    const tails = host.projects
      .list()
      .filter(isLoaded)
      .map(({ base }): Write => ({ path: `${base}/tails`, value: -Infinity, fadeable: true }));
    // They are the panic's now, so that stopping the players does not cut them.
    playback.playing.clear();
    timeline.waits.drop(() => true);
    const fading = { fade, curve: 's', label: 'Panic', ending: 'stop' } as const;
    timeline.fades.write([...playback.fadeOut(sources), ...tails], fading);
    return fade;
  }
}
