import type { ShowClock } from '../control/clock.js';
import type { SourceControls } from '../control/project-points.js';
import { ControlStore } from '../control/store.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import type { Engine } from '../runtime/protocol.js';
import type { Cancel, Frames, Player, PlayFrom } from '../sdk/index.js';
import { expectNumber, UserError } from '../sdk/index.js';
import { ProjectTable } from './projects.js';
import { CLOCK, ENGINE } from './tokens.js';

/** The points that can move the end of a file. */
const STEERS = /\/(state|playhead|devamp|rate|loop|loop_start|loop_end|start|end|mute)$/;
const PACE = { min: 0.25, max: 4 };

/** A wait for the end of one file. */
interface Watch {
  readonly base: string;
  readonly name: string;
  readonly action: () => void;
  /** The source's prefix, and the frame for which the clock is set. */
  prefix?: string;
  frame?: Frames;
  cancel?: Cancel;
}

function checkPlace({ position, lap }: PlayFrom): void {
  expectNumber(position ?? 0, 'the position', { min: 0 });
  expectNumber(lap ?? 1, 'the lap', { min: 1, integer: true });
}

/** The file sources as plugins drive them. */
@injectable()
export class Players {
  private readonly watches = new Set<Watch>();

  constructor(
    @inject(ProjectTable) private readonly table: ProjectTable,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(HostHooks) hooks: HostHooks,
  ) {
    store.subscribe(({ path }) => {
      if (this.watches.size === 0 || !STEERS.test(path)) return;
      const changed = path.slice(0, path.lastIndexOf('/') + 1);
      for (const watch of this.watches) if (watch.prefix?.startsWith(changed)) this.arm(watch);
    });
    hooks.projectChanged.tap('players', () => this.watches.forEach((watch) => this.arm(watch)));
    hooks.projectUnload.tap('players', ({ base }) => {
      for (const watch of this.watches) if (watch.base === base) this.arm(watch, clock.now);
    });
  }

  find(base: string, which: string | number): Player | undefined {
    const { clock, store } = this;
    const found = this.table.get(base)?.build?.points.findSource(String(which));
    const stream = found?.config?.stream;
    if (!found || !stream) return undefined;
    const { name } = found;
    const now = (): SourceControls | undefined => this.controlsOf({ base, name });
    const required = (): SourceControls => {
      const controls = now();
      if (controls) return controls;
      throw new UserError(`the source "${name}" has left ${base}`, 'Add it again.');
    };
    const rearm = (): void => {
      for (const watch of this.watches) if (watch.name === name) this.arm(watch);
    };
    return {
      get path() {
        return (now() ?? found).prefix.slice(0, -1);
      },
      get channels() {
        return (now()?.config?.stream ?? stream).channels;
      },
      get duration() {
        return ((now() ?? found).config?.frames ?? 0) / clock.sampleRate;
      },
      get state() {
        return now()?.transport.state ?? 'stopped';
      },
      get position() {
        return (now()?.transport.place.position ?? 0) / clock.sampleRate;
      },
      get lap() {
        return now()?.transport.place.lap ?? 1;
      },
      get elapsed() {
        return (now()?.transport.playhead?.elapsedAt(clock.now) ?? 0) / clock.sampleRate;
      },
      get pace() {
        return now()?.transport.playback.pace ?? 1;
      },
      get chase() {
        return now()?.transport.playback.settings?.chase;
      },
      get autoplay() {
        return now()?.config?.autoplay ?? false;
      },
      get endsAt() {
        return now()?.transport.endsAt ?? clock.now;
      },
      get readyAt() {
        return Math.max(clock.soonest, now()?.transport.playback.ready ?? 0);
      },
      prepare: async (from) => {
        checkPlace(from);
        const { transport, prefix } = required();
        transport.seek(from, 'paused');
        store.announce({ path: `${prefix}state`, value: 'paused' });
        await this.fetch(base, name);
      },
      start({ at, slips, ...from } = {}) {
        checkPlace(from);
        const { transport, prefix } = required();
        const wanted = at && Math.round(expectNumber(at, 'the frame'));
        const frame = transport.play(from, wanted, { slips });
        store.announce({ path: `${prefix}state`, value: 'playing' });
        return frame;
      },
      locate: (elapsed, pace) => {
        const { transport, prefix } = required();
        const frames = expectNumber(elapsed, 'the time', {}) * clock.sampleRate;
        const before = transport.state;
        transport.locate(frames, expectNumber(pace, 'the pace', PACE));
        // A jump is no fresh start, at which a cue's fade-out would be called off.
        if (transport.state === before) rearm();
        else store.announce({ path: `${prefix}state`, value: transport.state });
        // A show acts ahead of time, which gives the disk a start. A render waits for it anyway.
        if (clock.latency > 0) this.fetch(base, name).catch(() => undefined);
      },
      setPace: (pace) => {
        required().transport.setPace(expectNumber(pace, 'the pace', PACE));
        rearm();
      },
      onEnd: (action) => {
        const watch: Watch = { base, name, action };
        this.watches.add(watch);
        this.arm(watch);
        return () => void (this.watches.delete(watch) && watch.cancel?.());
      },
    };
  }

  private controlsOf({ base, name }: Pick<Watch, 'base' | 'name'>): SourceControls | undefined {
    return this.table.get(base)?.build?.points.sources.get(name);
  }

  /** In turn with the project's changes, so that it is asked of the chain that will play it. */
  private fetch(base: string, name: string): Promise<void> {
    const project = this.table.find(base);
    return project.queue.add('message', async () => {
      const { index, transport } = this.controlsOf({ base, name }) ?? {};
      const position = transport?.playhead?.streamPosition(this.clock.now);
      if (index === undefined || position === undefined || project.down) return;
      await this.engine.prepareFile(project.requireBuild().chain, index, { position });
    });
  }

  private arm(watch: Watch, frame?: Frames): void {
    const controls = this.controlsOf(watch);
    frame ??= controls?.transport.endsAt ?? Math.min(watch.frame ?? Infinity, this.clock.now);
    watch.prefix = controls?.prefix;
    if (frame === watch.frame) return;
    watch.cancel?.();
    watch.frame = frame;
    watch.cancel =
      frame === Infinity
        ? undefined
        : this.clock.at(frame, () => this.watches.delete(watch) && watch.action());
  }
}
