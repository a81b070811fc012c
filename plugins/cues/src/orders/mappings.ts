import { clamp, expectNumber, isUserError, toProblem, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, Hooks, Host, Message, OscArgument } from 'periphon/sdk';
import type { Kinds } from '../book/kinds.js';
import type { Timeline } from '../play/timeline.js';
import type { Points } from '../points/points.js';
import { unitOf } from '../points/values.js';
import type { Book, ButtonMapping, FaderMapping, Mapping } from '../service/index.js';
import type { ControlSurface, NamedPoint, Order } from '../service/index.js';

type Range = readonly [number, number];
type Fader = Mapping & FaderMapping;

interface MappingParts {
  readonly host: Pick<Host, 'controls' | 'messages' | 'mode' | 'network'>;
  readonly points: Points;
  readonly manual: Timeline;
  readonly kinds: Pick<Kinds, 'controls'>;
  run(order: Order, home?: string): void;
}

/** How often controllers are brought up to date. Nothing that is heard waits for it. */
const FEEDBACK_MS = 25;

/** The store lets a source go far beyond where a controller should put it. */
const PLACE_RANGES = new Map<string | undefined, Range>([
  ['x', [-1, 1]],
  ['y', [-1, 1]],
  ['z', [-1, 1]],
  ['azimuth', [180, -180]],
  ['elevation', [-90, 90]],
  ['distance', [0, 1]],
]);

const rescale = (value: number, from: Range, to: Range): number =>
  to[0] + (to[1] - to[0]) * clamp((value - from[0]) / (from[1] - from[0]), 0, 1);

/** An OSC address starts with a slash, so no plugin's control can be taken for one. */
const keyOf = ({ via, address }: Pick<Mapping, 'via' | 'address'>): string =>
  via === undefined ? address : `${via} ${address}`;

/** Any controller's addresses, on any OSC port or in a plugin's protocol, tied to points and cues. */
export class Mappings {
  private byAddress = new Map<string, Mapping[]>();
  /** What each controller is known to show. */
  private readonly shown = new Map<Mapping, string>();
  private home: string | undefined;

  constructor(private readonly parts: MappingParts) {}

  listen(hooks: Hooks): void {
    let timer: NodeJS.Timeout | undefined;
    hooks.message.tap((message) => this.take(message));
    hooks.hostStart.tap(() => {
      if (this.parts.host.mode !== 'run') return;
      timer = setInterval(() => this.sendFeedback(), FEEDBACK_MS).unref();
    });
    hooks.hostStop.tap(() => clearInterval(timer));
  }

  changeBook(book: Book | undefined): void {
    this.home = book?.base;
    this.byAddress = new Map();
    this.shown.clear();
    this.add(book?.mappings ?? []);
  }

  /** They replace what their addresses were mapped to. */
  add(mappings: readonly Mapping[]): void {
    for (const mapping of mappings) this.byAddress.set(keyOf(mapping), []);
    for (const mapping of mappings) {
      this.byAddress.get(keyOf(mapping))?.push(mapping);
      this.shown.delete(mapping);
    }
  }

  surfaceOf(via: string): ControlSurface {
    return {
      take: (address, value, pressed) => {
        const mappings = this.byAddress.get(keyOf({ via, address }));
        const errors: unknown[] = [];
        for (const mapping of mappings ?? []) {
          try {
            if ('point' in mapping) this.move(mapping, [value]);
            else this.press(mapping, pressed);
          } catch (error) {
            errors.push(error);
          }
        }
        if (errors.length > 0) throw errors[0];
        return mappings !== undefined;
      },
      refresh: () => {
        for (const mapping of this.shown.keys())
          if (mapping.via === via) this.shown.delete(mapping);
      },
    };
  }

  /** True if the message's address is mapped. */
  private take(message: Message): boolean {
    const mappings = this.byAddress.get(message.address);
    for (const mapping of mappings ?? []) {
      const { element } = mapping;
      const args = element === undefined ? message.args : message.args.slice(element, element + 1);
      if (element !== undefined && args.length === 0) continue;
      try {
        if ('point' in mapping) this.move(mapping, args);
        else this.press(mapping, args[0] !== 0);
      } catch (error) {
        this.parts.host.messages.drop(message, toProblem(error).message);
      }
    }
    return mappings !== undefined;
  }

  /** Tells each controller of the changes that it did not make. */
  private sendFeedback(): void {
    for (const mappings of this.byAddress.values()) {
      const faders = mappings.filter((mapping) => 'point' in mapping);
      for (const fader of faders) {
        const own = fader.feedback && this.reading(fader);
        if (!fader.feedback || !own || this.shown.get(fader) === JSON.stringify(own)) continue;
        this.shown.set(fader, JSON.stringify(own));
        const args = fader.element === undefined ? own : this.row(faders);
        const { address, feedback, via = '' } = fader;
        if (feedback !== true)
          this.parts.host.network.send(feedback.host, feedback.port, address, args);
        else if (typeof args.at(0)?.value === 'number')
          this.parts.kinds.controls.get(via)?.feedback(address, Number(args[0].value));
      }
    }
  }

  private press({ press, release }: ButtonMapping, pressed: boolean): void {
    const order = pressed ? press : release;
    if (order) this.parts.run(order, this.home);
  }

  /** Undefined for text, which passes as it is. */
  private rangeOf(fader: Fader, point: NamedPoint): Range | undefined {
    const declaration = this.parts.host.controls.describe(point.paths[0]);
    if (!declaration || declaration.type === 'text') return undefined;
    if (fader.range) return fader.range;
    if (declaration.type === 'boolean') return [0, 1];
    if (declaration.type === 'choice') return [0, declaration.choices.length - 1];
    const coordinate = /\/source\/\d+\/(\w+)$/.exec(point.paths[0])?.[1];
    const usual = unitOf(point, declaration).travel ?? PLACE_RANGES.get(coordinate);
    if (usual) return usual;
    const { min, max } = declaration;
    if (Number.isFinite(max - min)) return [min, max];
    throw new UserError(`the control at ${fader.address} needs a "range"`);
  }

  private move(fader: Fader, args: readonly Atom[]): void {
    const { host, points, manual } = this.parts;
    const address = points.parse(fader.point);
    const targets = address.find(this.home);
    const slots = targets.flatMap((point) => point.paths.map(() => point));
    const values = slots.map((point, place): ControlValue => {
      const given = args.at(Math.min(place, args.length - 1));
      const range = this.rangeOf(fader, point);
      if (!range) return given ?? '';
      const value = rescale(expectNumber(given, 'the value'), fader.oscRange, range);
      const whole = host.controls.describe(point.paths[0])?.type !== 'float' || point.unit?.whole;
      return whole ? Math.round(value) : value;
    });
    manual.fades.write(points.prepare(targets, values), { fade: fader.fade, label: address.text });
    this.shown.set(fader, JSON.stringify(this.reading(fader)));
  }

  /** A value that is written as a word has a number too: a choice's place, or the store's own. */
  private numberOf(point: NamedPoint, stored: ControlValue): number {
    const declaration = this.parts.host.controls.describe(point.paths[0]);
    if (declaration?.type === 'choice') return declaration.choices.indexOf(String(stored));
    const written = this.parts.points.written(point, stored);
    return Number(typeof written === 'string' ? stored : written);
  }

  /** The arguments that would put the controller where its points are going. */
  private reading(fader: Fader): OscArgument[] | undefined {
    const { points } = this.parts;
    const toArguments = (point: NamedPoint): OscArgument[] => {
      const range = this.rangeOf(fader, point);
      return points.stored(point, fader.fade > 0).map((stored) => {
        if (!range) return { type: 's', value: String(stored) };
        const value = rescale(this.numberOf(point, stored), range, fader.oscRange);
        return fader.integer ? { type: 'i', value: Math.round(value) } : { type: 'f', value };
      });
    };
    try {
      return points.parse(fader.point).find(this.home).flatMap(toArguments);
    } catch (error) {
      // Its project is not loaded, or its panner has been swapped.
      if (isUserError(error)) return undefined;
      throw error;
    }
  }

  /** A bank of faders that shares one address is sent whole. */
  private row(faders: readonly Fader[]): OscArgument[] {
    const length = Math.max(...faders.map(({ element = -1 }) => element + 1));
    return Array.from({ length }, (_, place) => {
      const fader = faders.find(({ element }) => element === place);
      return (fader && this.reading(fader)?.at(0)) ?? { type: 'f', value: 0 };
    });
  }
}
