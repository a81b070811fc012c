import { Group, type MessageTrace } from '../engine/commands.js';
import { PLACER, Placer, POSITION_LENGTH } from '../engine/places.js';
import { PLACE_DEFAULTS, PlaceLane, PlaceMode } from '../graph/place-lanes.js';
import type { Atom, Modulator, Polar, Vector } from '../sdk/index.js';
import {
  expectNumber,
  float,
  formatAtoms,
  parseAtoms,
  positionAt,
  toPolar,
  toVector,
} from '../sdk/index.js';
import type { Point } from './point.js';
import { bankIn, type ProjectContext } from './project-context.js';
import { lanePoint, type Bank } from './strip-points.js';

export const POLAR = ['azimuth', 'elevation', 'distance'] as const;
export const CARTESIAN = ['x', 'y', 'z'] as const;
const FAR = 1e6;

type Axis = (typeof POLAR | typeof CARTESIAN)[number];

/** One source's place. It is held in one form at a time, and reads in all of them. */
export class SourcePosition {
  /** Made once: a string that is joined for each message has to be hashed for each. */
  readonly paths: Readonly<Record<Axis | 'mode', string>>;
  private readonly bank: Bank;
  private trace: MessageTrace | undefined;

  constructor(
    private readonly project: ProjectContext,
    id: string,
    private readonly index: number,
    private readonly prefix: string,
  ) {
    this.bank = bankIn(project, Group.places, (chain) => chain.places.get(id));
    const paths = [...POLAR, ...CARTESIAN, 'mode'].map((leaf) => [leaf, prefix + leaf]);
    this.paths = Object.fromEntries(paths) as SourcePosition['paths'];
  }

  point(leaf: string): Point | undefined {
    const { bank } = this;
    const range = (min: number, max: number, lane: number): Point =>
      lanePoint(bank, lane, float({ min, max, default: PLACE_DEFAULTS[lane] }));
    if (leaf === 'spread') return range(0, 1, PlaceLane.spread);
    if (leaf === 'spread/vertical')
      return this.verticalSpread(range(-1, 1, PlaceLane.verticalSpread));
    if (leaf === 'facing') return { ...range(-FAR, FAR, PlaceLane.facing), isAzimuth: true };
    if (leaf === 'mode') return { ...range(0, PlaceMode.list, PlaceLane.mode), internal: true };
    if (leaf === 'coord')
      return {
        ...range(-FAR, FAR, PlaceLane.coord),
        prepare: () => this.setMode(PlaceMode.number),
      };
    if (leaf === 'list') {
      return {
        declaration: { type: 'text', default: '' },
        internal: true,
        routes: bank(0),
        emit: ({ value }, route, due) => {
          // A panner that is ringing out has no say in whether the message was good.
          const trace =
            route.target === this.project.chains().at(-1)?.chain ? this.trace : undefined;
          const payload = { type: 'coord', atoms: parseAtoms(String(value)), trace };
          this.project.sender.send([route.target], { due, bank: route.bank }, payload);
        },
      };
    }
    const axis = [...POLAR, ...CARTESIAN].find((name) => name === leaf);
    if (!axis) return undefined;
    const mode = (POLAR as readonly Axis[]).includes(axis) ? PlaceMode.polar : PlaceMode.cartesian;
    return {
      ...range(axis === 'distance' ? 0 : -FAR, FAR, PlaceLane[axis]),
      isAzimuth: axis === 'azimuth',
      prepare: () => this.enter(mode),
      derive: () =>
        this.mode === mode && this.placer() === Placer.host ? undefined : this.current()[axis],
    };
  }

  /** A raw list, or a modulator of one number, for the panner's coordinate port. */
  setCoord(coord: readonly Atom[] | Modulator, trace?: MessageTrace): void {
    const { store } = this.project;
    if ('kind' in coord) return store.modulate(`${this.prefix}coord`, coord, this.project.epoch);
    for (const atom of coord) if (typeof atom === 'number') expectNumber(atom, 'a coordinate');
    if (coord.length === 1 && typeof coord[0] === 'number')
      return store.set(`${this.prefix}coord`, coord[0]);
    this.trace = trace;
    store.put(`${this.prefix}list`, { value: formatAtoms(coord) });
    this.trace = undefined;
    this.setMode(PlaceMode.list);
  }

  /** For a source that has no place yet, and whose three axes are about to be written. */
  begin(cartesian: boolean): void {
    const value = cartesian ? PlaceMode.cartesian : PlaceMode.polar;
    this.project.store.put(this.paths.mode, { value });
  }

  /** Sends it back to wherever its panner starts sources. */
  forget(): void {
    for (const leaf of ['mode', 'coord', ...POLAR, ...CARTESIAN])
      this.project.store.reset(this.prefix + leaf);
  }

  /** Takes over a position that only the old chain knows, so that the new one starts from it. */
  pin(pannerChanges: boolean): void {
    const placer = this.placer();
    const atHome = this.mode === PlaceMode.home && this.project.report.home !== undefined;
    if (placer === Placer.script || (pannerChanges && (atHome || placer === Placer.panner))) {
      this.enter(PlaceMode.polar);
    }
  }

  /** While it is negative it follows `spread`, and reads as that. */
  private verticalSpread(point: Point): Point {
    const { store } = this.project;
    const [path, spread] = [`${this.prefix}spread/vertical`, `${this.prefix}spread`];
    const followed = (): number | undefined =>
      Number(store.peek(path)) < 0 ? Number(store.peek(spread)) : undefined;
    const prepare = (): void => {
      const from = followed();
      if (from !== undefined) store.seed(path, from);
    };
    return { ...point, derive: followed, prepare };
  }

  private get mode(): number {
    return Number(this.project.store.stateOf(this.paths.mode)?.value ?? PlaceMode.home);
  }

  private setMode(mode: number): void {
    const { store, report } = this.project;
    // A script changes the mode behind the store's back.
    if (this.mode === mode && !report.scriptAddresses) return;
    if (mode >= PlaceMode.number) store.put(this.paths.mode, { value: mode });
    else store.seed(this.paths.mode, mode);
  }

  private enter(mode: number): void {
    if (this.mode !== mode || this.placer() !== Placer.host) {
      const position = this.current();
      for (const axis of [...POLAR, ...CARTESIAN])
        this.project.store.seed(this.paths[axis], position[axis]);
      this.unplace();
    }
    this.setMode(mode);
  }

  /** Until the engine reports again, what it last said no longer counts. */
  private unplace(): void {
    const positions = this.project.telemetry()?.positions;
    if (positions) positions[this.index * POSITION_LENGTH + PLACER] = Placer.host;
  }

  private placer(): number {
    const { mode, project } = this;
    const raw = mode === PlaceMode.home || mode >= PlaceMode.number;
    if (!raw && !project.report.scriptAddresses) return Placer.host;
    const placer = project.telemetry()?.positions[this.index * POSITION_LENGTH + PLACER];
    return placer === Placer.script || (raw && placer === Placer.panner) ? placer : Placer.host;
  }

  private current(): Polar & Vector {
    const { project, mode } = this;
    const read = (axis: Axis): number => Number(project.store.peek(this.paths[axis]));
    const fromVector = (x: number, y: number, z: number): Polar & Vector => ({
      x,
      y,
      z,
      ...toPolar({ x, y, z }),
    });
    if (this.placer() !== Placer.host) {
      const [x, y, z] = project.telemetry()?.positions.subarray(this.index * POSITION_LENGTH) ?? [];
      return fromVector(x, y, z);
    }
    if (mode === PlaceMode.cartesian) return fromVector(read('x'), read('y'), read('z'));
    const { home } = project.report;
    if (mode === PlaceMode.home && home)
      return { ...home, ...toVector(home.azimuth, home.elevation, home.distance) };
    return positionAt(read('azimuth'), read('elevation'), read('distance'));
  }
}
