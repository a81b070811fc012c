import { boolean, float } from 'periphon/sdk';
import type { ControlChange, Host, PointDeclaration, Seconds, Vector } from 'periphon/sdk';
import { MAX_ID, TRAJECTORY_LEVEL, type ChaseClock, type Trajectory } from '../service/index.js';
import { Motion, placementOf, valuesAt } from './motion.js';
import { CARTESIAN, durationOf, POLAR, pointAt } from './trajectory.js';

const SOURCE = /^(\/.*\/source\/\d+)\/(trajectory\/)?(.+)$/;
const PATH_POINTS = 200;
const COORDINATES: readonly string[] = [...CARTESIAN, ...POLAR];

const SETTINGS = new Map<string, PointDeclaration>([
  ['id', float({ min: -1, max: MAX_ID, default: -1, interval: 1 })],
  ['enabled', boolean()],
  ['hold', boolean()],
  ['paused', boolean()],
  ['chase', { type: 'text', default: '' }],
  // Seconds along the trajectory, kept in the store for `--resume`.
  ['played', float({ min: 0, max: Infinity, default: 0 })],
  ['rate', float({ min: 0, max: 100, default: 1 })],
  ['repetitions', float({ min: 0, max: 1e6, default: 1 })],
  ['rotation', float({ min: -36_000, max: 36_000, default: 0, unit: 'degrees' })],
  ...CARTESIAN.flatMap((axis): [string, PointDeclaration][] => [
    [`offset/${axis}`, float({ min: -100, max: 100, default: 0 })],
    [`scale/${axis}`, float({ min: -100, max: 100, default: 1 })],
  ]),
]);

const asText = (outline: readonly Vector[]): string =>
  JSON.stringify(outline.map((point) => CARTESIAN.map((axis) => Number(point[axis].toFixed(4)))));

/** Every source's trajectory points. The points are the only way to start, steer or stop one. */
export class Trajectories {
  /** True while a trajectory is writing to the store. */
  moving = false;
  chaseClock: ChaseClock = () => undefined;
  private readonly motions = new Map<string, Motion>();

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls' | 'log'>,
    private readonly lookUp: (base: string, id: number) => Trajectory | undefined,
  ) {
    host.controls.addToStrips(TRAJECTORY_LEVEL, 'level');
    host.controls.provide((path) => this.declare(path));
    host.controls.subscribe((change) => this.follow(change));
  }

  /** The store's path of each source that is on a trajectory. */
  get sources(): string[] {
    return [...this.motions.keys()];
  }

  stop(source: string): void {
    if (this.motions.has(source)) this.host.controls.set(`${source}/trajectory/enabled`, false);
  }

  /** The trajectory that an ID stands for on a source. */
  find(source: string, id: number): Trajectory | undefined {
    return this.lookUp(source.replace(/\/source\/\d+$/, ''), id);
  }

  /** The paths that it would write to. */
  drivenBy(source: string, id: number): string[] {
    const trajectory = this.find(source, id);
    const values = trajectory
      ? valuesAt(trajectory, 0, placementOf(this.host.controls, source))
      : [];
    return values.map(([leaf]) => `${source}/${leaf}`);
  }

  /** Carries on with the trajectories that the store says are playing. */
  resume(base: string): void {
    const { controls } = this.host;
    for (const path of controls.written(`${base}/source/`)) {
      const [, source, inside, leaf] = SOURCE.exec(path) ?? [];
      if (!inside || leaf !== 'played' || this.motions.has(source)) continue;
      this.restart(source, Number(controls.get(path)));
    }
  }

  /** Stops driving a project's sources, and leaves their points as they are. */
  release(base: string, only: (source: string) => boolean = () => true): void {
    for (const source of this.sources) {
      if (source.startsWith(`${base}/source/`) && only(source)) this.end(source, false);
    }
  }

  outline(source: string): Vector[] {
    const trajectory = this.motions.get(source)?.trajectory;
    if (!trajectory) return [];
    const placement = placementOf(this.host.controls, source);
    const straight = CARTESIAN.some((axis) => axis in trajectory.lanes);
    const step = durationOf(trajectory) / (PATH_POINTS - 1);
    const times =
      straight && trajectory.times.length <= PATH_POINTS
        ? trajectory.times
        : Array.from({ length: PATH_POINTS }, (_, i) => i * step);
    return times.map((time) => pointAt(trajectory, time, placement));
  }

  private declare(path: string): PointDeclaration | undefined {
    const [, source, inside, leaf] = SOURCE.exec(path) ?? [];
    if (!inside || !this.host.controls.describe(`${source}/x`)) return undefined;
    const time = (): Seconds => this.motions.get(source)?.time ?? 0;
    const duration = (): Seconds => {
      const trajectory = this.motions.get(source)?.trajectory ?? this.chosen(source);
      return trajectory ? durationOf(trajectory) : 0;
    };
    const reading = (read: () => number): PointDeclaration => {
      return { ...float({ min: 0, max: Infinity, default: 0 }), read };
    };
    if (leaf === 'path') {
      return { type: 'text', default: '[]', read: () => asText(this.outline(source)) };
    }
    if (leaf === 'duration') return reading(() => Math.round(1000 * duration()));
    if (leaf === 'position') return reading(() => Math.round(1000 * time()));
    if (leaf === 'percent') return reading(() => (100 * time()) / (duration() || 1));
    return SETTINGS.get(leaf);
  }

  private idOf(source: string): number {
    return Math.round(Number(this.host.controls.get(`${source}/trajectory/id`)));
  }

  private chosen(source: string): Trajectory | undefined {
    return this.find(source, this.idOf(source));
  }

  private follow({ path }: ControlChange): void {
    if (this.moving || (this.motions.size === 0 && !path.includes('/trajectory/'))) return;
    const [, source, inside, leaf] = SOURCE.exec(path) ?? [];
    if (inside && (leaf === 'enabled' || leaf === 'id')) return this.restart(source);
    if (inside) return this.motions.get(source)?.replan();
    if (!COORDINATES.includes(leaf) || !this.motions.has(source)) return;
    // Whoever places a source takes it off its trajectory.
    this.end(source, false);
    this.host.controls.set(`${source}/trajectory/enabled`, false);
  }

  /** Starts or stops the source as its points say, `played` seconds along. */
  restart(source: string, played: Seconds = 0): void {
    const { controls, log } = this.host;
    const enabled = controls.get(`${source}/trajectory/enabled`);
    const trajectory = enabled ? this.chosen(source) : undefined;
    this.end(source, !trajectory);
    if (!trajectory) {
      const id = this.idOf(source);
      if (enabled && id >= 0) log.warn(`${source} cannot play trajectory ${id}: there is none`);
      return;
    }
    const motion = new Motion(this.host, source, trajectory, {
      move: (path, value, fade) => this.move(path, value, fade),
      chased: (from, frame) => this.chaseClock(from, frame),
      ended: () => {
        this.motions.delete(source);
        controls.set(`${source}/trajectory/enabled`, false);
      },
    });
    this.motions.set(source, motion);
    motion.start(played);
  }

  private end(source: string, freeze: boolean): void {
    this.motions.get(source)?.stop(freeze);
    this.motions.delete(source);
  }

  private move(path: string, value: number, fade: Seconds): void {
    this.moving = true;
    try {
      this.host.controls.set(path, value, fade);
    } finally {
      this.moving = false;
    }
  }
}
