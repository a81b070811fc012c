import { parseTimecode, type Host, type Player } from 'periphon/sdk';
import type { Options } from './options.js';
import type { TimecodeEvent } from './service/index.js';
import { TICK, type Timeline } from './timeline.js';

const STEERS = /^(\/.*)\/source\/(\d+)\/(state|chase)$/;

interface Chaser {
  readonly player: Player;
  /** `off`: someone has stopped it. `over`: it has played to its end in this pass. */
  mode: 'off' | 'waiting' | 'following' | 'over';
}

/** Keeps the files that `chase` in step with the timeline. */
export class Chase {
  /** By project and source name. */
  private readonly chasers = new Map<string, Chaser>();
  /** Set while it is what changes a source's state. */
  private acting = false;

  constructor(
    private readonly host: Pick<Host, 'controls' | 'projects'>,
    private readonly timeline: Timeline,
    private readonly options: Options,
  ) {}

  get isEmpty(): boolean {
    return this.chasers.size === 0;
  }

  /** Looks through the projects for files that chase. */
  survey(): void {
    const found = new Set<Chaser | undefined>();
    for (const { base, sources } of this.host.projects.list()) {
      for (const { kind, name } of sources) if (kind === 'file') found.add(this.find(base, name));
    }
    for (const [key, chaser] of this.chasers) if (!found.has(chaser)) this.chasers.delete(key);
  }

  onChange(path: string): void {
    const [, base, number, leaf] = (!this.acting && STEERS.exec(path)) || [];
    const name = base && this.host.projects.get(base)?.sources[Number(number) - 1]?.name;
    const chaser = name ? this.find(base, name) : undefined;
    if (!chaser) return;
    const isArmed = leaf === 'state' ? chaser.player.state === 'playing' : chaser.mode !== 'off';
    chaser.mode = isArmed ? 'waiting' : 'off';
    this.steer(chaser);
  }

  onEvent({ type }: TimecodeEvent): void {
    if (type === 'pass') this.survey();
    for (const chaser of this.chasers.values()) {
      if (type !== 'pass') this.steer(chaser);
      else if (chaser.mode !== 'off' || chaser.player.autoplay) chaser.mode = 'waiting';
    }
  }

  private find(base: string, name: string): Chaser | undefined {
    const [key, player] = [`${base} ${name}`, this.host.projects.player(base, name)];
    const known = this.chasers.get(key);
    if (!player?.chase) {
      if (this.chasers.delete(key)) player?.setPace(1);
      return undefined;
    }
    const isArmed = player.autoplay || player.state !== 'stopped';
    const chaser = known ?? { player, mode: isArmed ? 'waiting' : 'off' };
    this.chasers.set(key, chaser);
    return chaser;
  }

  private steer(chaser: Chaser): void {
    this.acting = true;
    try {
      if (chaser.mode === 'following' && chaser.player.state === 'stopped') chaser.mode = 'over';
      if (chaser.mode === 'waiting' || chaser.mode === 'following') this.follow(chaser);
    } finally {
      this.acting = false;
    }
  }

  private follow(chaser: Chaser): void {
    const [{ player, mode }, { timeline }] = [chaser, this];
    const { state, time = 0, speed } = timeline;
    const label = state !== 'stopped' && this.options.isOn('chase') && player.chase;
    const from = label ? timeline.secondsOf(parseTimecode(label, 'chase')) : Infinity;
    // Its start is planned in the last tick before it.
    chaser.mode = time + TICK * speed < from ? 'waiting' : 'following';
    if (chaser.mode === 'following') timeline.steer(player, from, mode === 'waiting');
    else if (player.state === 'playing') this.host.controls.set(`${player.path}/state`, 'paused');
  }
}
