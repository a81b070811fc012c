import type { Cues, Sound } from 'periphon-cues/service';
import type { Host, Seconds } from 'periphon/sdk';

const NAME = 'audition';

/** Plays one sound at a time apart from its cue, on the show's speakers. */
export class Audition {
  private playing:
    { readonly base: string; readonly name: string; readonly path: string } | undefined;
  private count = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly host: Pick<Host, 'projects' | 'clock'>,
    cues: Cues | undefined,
  ) {
    cues?.points.neverCapture((path) => !!this.playing && path.startsWith(`${this.playing.path}/`));
  }

  /** Resolves to its source's path. It ends by itself, with the next one, or when the page is `gone`. */
  async start(
    { project: base, source }: Sound,
    from: Seconds | undefined,
    gone: AbortSignal,
  ): Promise<string | undefined> {
    const { projects, clock } = this.host;
    this.stop();
    // The last one may still be fading out under its name.
    const turn = this.count;
    const name = `${NAME} ${turn}`;
    const keys = Object.entries(source).filter(([key]) => key !== 'chase');
    const description = { ...Object.fromEntries(keys), name, autoplay: false };
    await projects.addSource(base, description, { trusted: true });
    const player = projects.player(base, name);
    if (!player || turn !== this.count || gone.aborted) return void this.remove(base, name);

    const playing = (this.playing = { base, name, path: player.path });
    const end = (): void => {
      gone.removeEventListener('abort', end);
      if (this.playing === playing) this.stop();
    };
    gone.addEventListener('abort', end);
    if (from !== undefined) await player.prepare({ position: from });
    if (this.playing !== playing) return undefined;
    player.start();
    // Live, the end is told ahead of time.
    player.onEnd(() => clock.at(clock.now + clock.sampleRate / 4, end));
    return player.path;
  }

  /** Resolves when the one with this path is over. Another source may then take its number. */
  async endOf(path: string): Promise<void> {
    if (this.playing?.path === path) await new Promise<void>((ended) => this.waiting.push(ended));
  }

  stop(): void {
    for (const ended of this.waiting.splice(0)) ended();
    this.count++;
    if (this.playing) this.remove(this.playing.base, this.playing.name);
    this.playing = undefined;
  }

  private remove(base: string, name: string): void {
    // It has gone already if its project has.
    this.host.projects.removeSource(base, name).catch(() => undefined);
  }
}
