import { clamp, parseTimecode, type Host, type Player, type Seconds } from 'periphon/sdk';
import type { Options } from './options.js';
import { secondsOf, type TimecodeEvent } from './service/index.js';
import { TICK, type Timeline } from './timeline.js';

/** An error is made up over about this long, but never by more than 5 cents. */
const SETTLE: Seconds = 0.5;
const MOST_PULL = 0.003;
/** Within both of these a file is left at its own rate, where it is played with no filter. */
const NEAR: Seconds = 0.2e-3;
const SAME_SPEED = 5e-4;

const STEERS = /^(\/.*)\/source\/(\d+)\/(state|chase)$/;

interface Chaser {
  readonly player: Player;
  /** `off`: someone has stopped it. `over`: it has played to its end in this pass. */
  mode: 'off' | 'waiting' | 'following' | 'over';
  pulling: boolean;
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
    const chaser = known ?? { player, mode: isArmed ? 'waiting' : 'off', pulling: false };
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
    const { player } = chaser;
    const { state, time = 0, speed, rate } = this.timeline;
    const isOn = state !== 'stopped' && this.options.isOn('chase');
    const from =
      isOn && player.chase ? secondsOf(parseTimecode(player.chase, 'chase'), rate) : Infinity;
    const due = time - from;
    // Its start is planned in the last tick before it.
    if (due < -TICK * speed) {
      chaser.mode = 'waiting';
      if (player.state === 'playing') this.host.controls.set(`${player.path}/state`, 'paused');
      return;
    }
    const error = Math.max(0, due) - player.elapsed;
    const isLost =
      chaser.mode === 'waiting' || Math.abs(error) > this.options.number('tolerance') / 1000;
    if (isLost) chaser.pulling = Math.abs(speed - 1) > SAME_SPEED;
    else chaser.pulling ||= Math.abs(error) > NEAR;
    chaser.mode = 'following';
    if (isLost) player.locate(due, chaser.pulling ? speed : 1);
    else if (chaser.pulling) player.setPace(speed + clamp(error / SETTLE, -MOST_PULL, MOST_PULL));
  }
}
