import { valueAt } from '../engine/fade-curve.js';
import { Modulation } from '../engine/modulation.js';
import { nextEdge } from '../engine/time.js';
import type {
  Atom,
  Cancel,
  Clock,
  ControlChange,
  Controls,
  ControlValue,
  Curve,
  Fade,
  Frames,
  Modulator,
  PointDeclaration,
  Seconds,
  StripLayer,
} from '../sdk/index.js';
import { clamp, expectNumber, UserError } from '../sdk/index.js';
import { fromNumber, toNumber } from '../sdk/parameter-values.js';
import { eachInSlices } from '../sdk/slices.js';
import { AT_ONCE, type CommandSender } from './command-sender.js';
import { applyWords, unknownPoint } from './point-words.js';
import type { Point, PointResolver, PointState } from './point.js';
import { StripLayers } from './strip-layers.js';

const LONGEST_FADE: Seconds = 7 * 24 * 3600;
/** Resolved points are only a cache, so a sender that sweeps a huge matrix cannot fill memory. */
const MOST_CACHED = 200_000;

function held(declaration: PointDeclaration, value: ControlValue, path: string): number | string {
  if (declaration.type === 'text') return String(value);
  const usable =
    declaration.type === 'float' &&
    typeof value === 'number' &&
    (Number.isFinite(value) || value === declaration.min);
  if (!usable) return toNumber(declaration, value, path);
  return clamp(declaration.integer ? Math.round(value) : value, declaration.min, declaration.max);
}

function shown(declaration: PointDeclaration, value: number | string): ControlValue {
  return declaration.type === 'text' || typeof value === 'string'
    ? value
    : fromNumber(declaration, value);
}

/**
 * All of a show's run-time state. The engine holds a copy of the numbers and works out fades and
 * modulators for itself, by the same functions of the frame, so neither has to ask the other.
 */
export class ControlStore implements Controls {
  /** Rises with every write. */
  revision = 0;
  readonly layers = new StripLayers();
  private readonly states = new Map<string, PointState>();
  private readonly points = new Map<string, Point>();
  private readonly resolvers: PointResolver[] = [];
  /** Turns the names in a path into numbers. */
  numbered: (path: string) => string = (path) => path;
  private readonly listeners = new Set<(change: ControlChange) => void>();
  private readonly surveys = new Set<(path: string) => void>();

  constructor(
    private readonly clock: Clock,
    private readonly sender: CommandSender,
    private readonly onError: (error: unknown) => void,
  ) {}

  describe(path: string): PointDeclaration | undefined {
    const point = this.find(this.canonical(path));
    return point?.internal ? undefined : point?.declaration;
  }

  canonical(path: string): string {
    return this.points.has(path) ? path : this.numbered(path);
  }

  get(given: string): ControlValue {
    const path = this.canonical(given);
    const { declaration, derive } = this.require(path);
    const value = declaration.read?.() ?? derive?.() ?? this.peek(path);
    return declaration.type === 'float' && declaration.integer ? Math.round(Number(value)) : value;
  }

  set(given: string, value: ControlValue, fade: Seconds = 0, curve: Curve = 'db'): void {
    const path = this.canonical(given);
    const point = this.require(path);
    const { declaration } = point;
    if (declaration.read) throw new UserError(`${path} is read-only`);
    const to = held(declaration, value, path);
    expectNumber(fade, 'the fade time', { min: 0, max: LONGEST_FADE });
    point.prepare?.();
    let state: PointState = { value: to };
    if (point.write) {
      point.write(shown(declaration, to), fade);
    } else {
      if (fade > 0 && declaration.type === 'float')
        state = { value: to, fade: this.fadeTo(path, point, Number(to), fade, curve) };
      this.put(path, state);
    }
    this.announce({ path, value: shown(declaration, to), fade: state.fade });
  }

  apply(path: string, words: readonly Atom[]): void {
    applyWords(this, path, words);
  }

  modulate(given: string, modulator: Modulator, start: Frames = nextEdge(this.clock.now)): void {
    const path = this.canonical(given);
    const point = this.require(path);
    if (point.declaration.type !== 'float' || !point.routes || point.write) {
      throw new UserError(`${path} cannot be modulated`, 'Give it a constant value.');
    }
    point.checkModulator?.(modulator);
    point.prepare?.();
    const gate = modulator.kind === 'envelope' ? point.gate?.() : undefined;
    this.put(path, { value: modulator.min, motion: { modulator, start, ...gate } });
    this.announce({ path, value: this.peek(path) });
  }

  fadeOf(path: string): Fade | undefined {
    const fade = this.states.get(this.canonical(path))?.fade;
    return fade && fade.end > nextEdge(this.clock.now) ? fade : undefined;
  }

  written(prefix: string): string[] {
    return [...this.states.keys()].filter((path) => path.startsWith(prefix) && this.describe(path));
  }

  subscribe(listener: (change: ControlChange) => void): Cancel {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  provide(resolve: (path: string) => PointDeclaration | undefined): void {
    this.addResolver((path) => {
      const declaration = resolve(path);
      const through = declaration?.through;
      if (!through) return declaration && { declaration };
      return { declaration, derive: () => through.get(), write: (value) => through.set(value) };
    });
  }

  addToStrips(leaf: string, kind: StripLayer): void {
    this.layers.add(leaf, kind);
  }

  // The rest is the host's own.

  addResolver(resolver: PointResolver): void {
    this.resolvers.push(resolver);
  }

  /** The value that is held, at the block edge where a change made now would land. */
  peek(path: string): ControlValue {
    const declaration = this.find(path)?.declaration;
    const state = this.states.get(path);
    if (!declaration || !state) return declaration?.default ?? 0;
    const { fade, motion } = state;
    if (!fade && !motion) return shown(declaration, state.value);
    const frame = nextEdge(this.clock.now);
    if (!motion) return fade ? valueAt(fade, frame) : 0;
    const modulation = Object.assign(new Modulation(motion, this.clock.sampleRate), { frame });
    modulation.evaluate();
    return modulation.value;
  }

  stateOf(path: string): PointState | undefined {
    return this.states.get(path);
  }

  /** Holds a state as it is, and tells the engine but no listener. */
  put(path: string, state: PointState): void {
    this.states.set(path, state);
    this.revision++;
    this.emit(path, state, undefined, this.find(path)?.due?.() ?? nextEdge(this.clock.now));
  }

  /** Writes a value that changes nothing that is heard, so that the engine does not smooth it. */
  seed(path: string, value: number): void {
    const edge = nextEdge(this.clock.now);
    this.put(path, { value, fade: { from: value, to: value, start: edge, end: edge } });
  }

  /** Puts a point back to its default. */
  reset(path: string): void {
    const { declaration, unset } = this.find(path) ?? {};
    if (declaration)
      this.put(path, { value: unset ?? held(declaration, declaration.default, path) });
    this.states.delete(path);
  }

  entries(keep: (path: string) => boolean): [string, PointState][] {
    const found: [string, PointState][] = [];
    this.states.forEach((state, path) => keep(path) && found.push([path, state]));
    return found;
  }

  /**
   * Takes states out, or with `restore` puts them back, without telling anyone. For a change of the
   * points themselves, of which only those that are `unchanged` need not be resolved again.
   */
  remove(drop: (path: string) => boolean, unchanged?: (path: string) => boolean): void {
    for (const path of this.states.keys()) if (drop(path)) this.states.delete(path);
    if (unchanged === undefined) this.points.clear();
    else for (const path of this.points.keys()) if (!unchanged(path)) this.points.delete(path);
    this.revision++;
  }

  restore(entries: Iterable<readonly [string, PointState]>): void {
    for (const [path, state] of entries) {
      this.states.set(path, state);
      for (const note of this.surveys) note(path);
    }
  }

  /**
   * Tells `note`, in slices, of each path that has a state or has been resolved, and then of each
   * that comes to, until it is cancelled. It may hear of one twice.
   */
  async survey(note: (path: string) => void): Promise<Cancel> {
    this.surveys.add(note);
    await eachInSlices(this.points.keys(), note);
    await eachInSlices(this.states.keys(), note);
    return () => void this.surveys.delete(note);
  }

  /**
   * Gives states new paths, or drops those that get none, without telling anyone. Their points, and
   * the `stale` ones, will be resolved again.
   */
  move(moves: ReadonlyMap<string, string | undefined>, stale: Iterable<string>): void {
    const { points, states } = this;
    const moved: [string, PointState][] = [];
    for (const path of stale) points.delete(path);
    moves.forEach((to, from) => {
      points.delete(from);
      const state = to === from ? undefined : states.get(from);
      if (state && states.delete(from) && to !== undefined) moved.push([to, state]);
    });
    this.restore(moved);
    this.revision++;
  }

  /** Every path and its state, as they are at this instant. It is quick, however many there are. */
  snapshot(): { paths: string[]; states: PointState[] } {
    return { paths: [...this.states.keys()], states: [...this.states.values()] };
  }

  /** Brings a new engine up to date. */
  replay(keep: (path: string) => boolean): void {
    for (const [path, state] of this.entries(keep)) this.emit(path, state, undefined, AT_ONCE);
  }

  /** Brings one new chain up to date, in slices that let messages in between. It must already get those. */
  async replayTo(chain: number, keep: (path: string) => boolean): Promise<void> {
    await eachInSlices([...this.states.keys()], (path) => {
      const state = keep(path) ? this.states.get(path) : undefined;
      if (state) this.emit(path, state, chain, AT_ONCE);
    });
  }

  private emit(path: string, state: PointState, only: number | undefined, due: Frames): void {
    const point = this.find(path);
    for (const route of point?.routes?.() ?? []) {
      if (only !== undefined && route.target !== only) continue;
      if (point?.emit) point.emit(state, route, due);
      else this.sender.lane(route, state, due);
    }
  }

  private fadeTo(path: string, point: Point, to: number, seconds: Seconds, curve: Curve): Fade {
    let from = Number(this.peek(path));
    // An azimuth beyond 180 asks for whole turns.
    if (point.isAzimuth && Math.abs(to) <= 180 && Math.abs(to - from) > 180)
      from += 360 * Math.round((to - from) / 360);
    const start = nextEdge(this.clock.now);
    const { declaration } = point;
    const level =
      declaration.type === 'float' && declaration.min === -Infinity && declaration.unit === 'dB';
    return {
      from,
      to,
      start,
      end: start + Math.max(1, Math.round(seconds * this.clock.sampleRate)),
      ...(curve !== 'db' && { curve, level }),
    };
  }

  /** Tells the listeners, for a change that was not made by `set`. */
  announce(change: ControlChange): void {
    for (const listener of this.listeners) {
      try {
        listener(change);
      } catch (error) {
        this.onError(error);
      }
    }
  }

  private find(path: string): Point | undefined {
    let point = this.points.get(path);
    if (point) return point;
    for (const resolver of this.resolvers) if ((point = resolver(path))) break;
    if (this.points.size >= MOST_CACHED) this.points.clear();
    if (point) this.points.set(path, point);
    for (const note of this.surveys) note(path);
    return point;
  }

  private require(path: string): Point {
    const point = this.find(path);
    if (point && !point.internal) return point;
    throw unknownPoint(path);
  }
}
