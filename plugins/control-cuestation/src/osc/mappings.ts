import { clamp, expectNumber, isUserError, toProblem, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, Message, OscArgument } from 'periphon/sdk';
import type { Book, ButtonMapping, FaderMapping, Mapping } from '../cues/model.js';
import type { Desk } from '../desk.js';
import { formatAddress } from '../points/address.js';
import { MAP_UNITS } from '../points/kinds.js';
import type { Point } from '../points/points.js';
import { OFF } from '../points/values.js';

type Range = readonly [number, number];
type Fader = Mapping & FaderMapping;

/** The travel of CueStation's own faders. */
const FADER_RANGE: Range = [OFF, 10];

const rescale = (value: number, from: Range, to: Range): number =>
  to[0] + (to[1] - to[0]) * clamp((value - from[0]) / (from[1] - from[0]), 0, 1);

/** Map OSC Controls: any controller's addresses, on any OSC port, tied to points and cues. */
export class Mappings {
  private byAddress = new Map<string, Mapping[]>();
  /** What each controller is known to show. */
  private readonly shown = new Map<Mapping, string>();

  constructor(private readonly desk: Desk) {}

  changeBook(book: Book | undefined): void {
    this.byAddress = new Map();
    this.shown.clear();
    this.add(book?.mappings ?? []);
  }

  /** They replace what their addresses were mapped to. */
  add(mappings: readonly Mapping[]): void {
    for (const { address } of mappings) this.byAddress.set(address, []);
    for (const mapping of mappings) {
      this.byAddress.get(mapping.address)?.push(mapping);
      this.shown.delete(mapping);
    }
  }

  /** True if the message's address is mapped. */
  take(message: Message): boolean {
    const mappings = this.byAddress.get(message.address);
    for (const mapping of mappings ?? []) {
      const { element } = mapping;
      const args = element === undefined ? message.args : message.args.slice(element, element + 1);
      if (element !== undefined && args.length === 0) continue;
      try {
        if ('sets' in mapping) this.move(mapping, args);
        else this.press(mapping, args);
      } catch (error) {
        this.desk.host.messages.drop(message, toProblem(error).message);
      }
    }
    return mappings !== undefined;
  }

  /** Tells each controller of the changes that it did not make. */
  sendFeedback(): void {
    for (const [address, mappings] of this.byAddress) {
      const faders = mappings.filter((mapping) => 'sets' in mapping);
      for (const fader of faders) {
        const own = fader.feedback && this.reading(fader);
        if (!fader.feedback || !own || this.shown.get(fader) === JSON.stringify(own)) continue;
        this.shown.set(fader, JSON.stringify(own));
        const args = fader.element === undefined ? own : this.row(faders);
        this.desk.host.network.send(fader.feedback.host, fader.feedback.port, address, args);
      }
    }
  }

  private get home(): string | undefined {
    return this.desk.library.current?.base;
  }

  private press({ press, release }: ButtonMapping, args: readonly Atom[]): void {
    const order = args[0] === 0 ? release : press;
    if (order) this.desk.run(order, this.home);
  }

  /** Undefined for text, which passes as it is. */
  private rangeOf(fader: Fader, point: Point): Range | undefined {
    const declaration = this.desk.points.declarationOf(point);
    if (declaration.type === 'text') return undefined;
    if (fader.range) return fader.range;
    if (declaration.type === 'boolean') return [0, 1];
    if (declaration.type === 'choice') return [0, declaration.choices.length - 1];
    const { format, scale = 1 } = point.kind;
    if (format === 'gain') return FADER_RANGE;
    if (scale === MAP_UNITS) return [-MAP_UNITS, MAP_UNITS];
    if (point.paths[0].endsWith('/azimuth')) return [180, -180];
    if (point.paths[0].endsWith('/elevation')) return [-90, 90];
    if (point.paths[0].endsWith('/distance')) return [0, 1];
    if (Number.isFinite(declaration.max - declaration.min)) {
      return [declaration.min * scale, declaration.max * scale];
    }
    throw new UserError(`the control at ${fader.address} needs a "range"`);
  }

  private move(fader: Fader, args: readonly Atom[]): void {
    const { points, transport } = this.desk;
    const targets = points.find(fader.sets, this.home);
    const slots = targets.flatMap((point) => point.paths.map(() => point));
    const values = slots.map((point, place): ControlValue => {
      const given = args.at(Math.min(place, args.length - 1));
      const range = this.rangeOf(fader, point);
      if (!range) return given ?? '';
      const value = rescale(expectNumber(given, 'the value'), fader.oscRange, range);
      const whole = points.declarationOf(point).type !== 'float' || point.kind.format === 'group';
      return whole ? Math.round(value) : value;
    });
    transport.write(points.prepare(targets, values), 0, fader.fade, formatAddress(fader.sets));
    this.shown.set(fader, JSON.stringify(this.reading(fader)));
  }

  /** The arguments that would put the controller where its points are going. */
  private reading(fader: Fader): OscArgument[] | undefined {
    const { points } = this.desk;
    const toArguments = (point: Point): OscArgument[] => {
      const range = this.rangeOf(fader, point);
      const wire = points.readWire(point);
      if (!range) return [wire];
      const read = points.read(point, fader.fade > 0);
      return read.map((plain) => {
        const level = Number(typeof plain === 'string' ? wire.value : plain);
        const value = rescale(level, range, fader.oscRange);
        return fader.integer ? { type: 'i', value: Math.round(value) } : { type: 'f', value };
      });
    };
    try {
      return points.find(fader.sets, this.home).flatMap(toArguments);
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
