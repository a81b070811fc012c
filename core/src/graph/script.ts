import type {
  Atom,
  Logger,
  ScriptContext,
  ScriptInstance,
  ScriptSource,
  ShowFiles,
} from '../sdk/index.js';
import { BLOCK_FRAMES, expectNumber, LIMITS, UserError } from '../sdk/index.js';
import { PlaceLane, PlaceMode } from './place-lanes.js';

export const GAIN = PlaceLane.coord + 1;

/** Holds what a script asks of a source until the block's end. Its methods are small enough to inline. */
export class ScriptedSource implements ScriptSource {
  readonly signal = new Float32Array(BLOCK_FRAMES);
  /** By place lane, then `GAIN`. NaN where nothing was asked. */
  readonly asked = new Float64Array(GAIN + 1).fill(NaN);
  list: readonly Atom[] | undefined = undefined;
  /** Whether it also asked for something in the block before. */
  moving = false;

  constructor(readonly index: number) {}

  aed(azimuth: number, elevation = 0, distance = 1): void {
    this.asked[PlaceLane.mode] = PlaceMode.polar;
    this.asked[PlaceLane.azimuth] = azimuth;
    this.asked[PlaceLane.elevation] = elevation;
    this.asked[PlaceLane.distance] = distance;
  }

  xyz(x: number, y: number, z = 0): void {
    this.asked[PlaceLane.mode] = PlaceMode.cartesian;
    this.asked[PlaceLane.x] = x;
    this.asked[PlaceLane.y] = y;
    this.asked[PlaceLane.z] = z;
  }

  coord(...list: Atom[]): void {
    const single = list.length === 1 && typeof list[0] === 'number';
    this.asked[PlaceLane.mode] = single ? PlaceMode.number : PlaceMode.list;
    if (single) this.asked[PlaceLane.coord] = Number(list[0]);
    else this.list = list;
  }

  spread(amount: number): void {
    this.asked[PlaceLane.spread] = amount;
  }

  gain(level: number): void {
    this.asked[GAIN] = level;
  }
}

/** A buffer of the script's, and the channel it stands for, from 0. */
export interface Tap {
  readonly channel: number;
  readonly samples: Float32Array;
}

export interface ScriptSetting {
  readonly sampleRate: number;
  readonly log: Logger;
  readonly files: ShowFiles;
  readonly channels: Readonly<Record<'input' | 'out' | 'aux' | 'panner', number>>;
  /** The names of the sources so far. The script's own are added. */
  readonly names: string[];
  send(address: string, args: readonly Atom[]): void;
}

const withSlash = (address: string): string => (address.startsWith('/') ? address : `/${address}`);

/** What a project.js has asked for. */
export class Script {
  readonly taps: Readonly<Record<'input' | 'out' | 'aux', Tap[]>> = { input: [], out: [], aux: [] };
  readonly sources: ScriptedSource[] = [];
  readonly handlers = new Map<string, (...args: Atom[]) => void>();
  instance: ScriptInstance | undefined = undefined;
  private settingUp = true;

  constructor(private readonly setting: ScriptSetting) {}

  async setUp(exported: unknown): Promise<void> {
    if (typeof exported !== 'function') {
      throw new UserError(
        'its default export is not a function',
        'Write: export default function ({ out, panner, aux, on }) { ... }',
      );
    }
    const { sampleRate, log, files, send } = this.setting;
    const context: ScriptContext = {
      sampleRate,
      log,
      files,
      input: (channel) => this.tap('input', channel),
      out: (channel) => this.tap('out', channel),
      aux: (channel) => this.tap('aux', channel),
      panner: (name) => this.source(name),
      on: (address, handler) => void this.handlers.set(withSlash(address), handler),
      send: (address, ...args) => send(withSlash(address), args),
    };
    this.instance = (await exported(context)) as ScriptInstance | undefined;
    this.settingUp = false;
  }

  private tap(bus: 'input' | 'out' | 'aux', number: number): Float32Array {
    const count = this.setting.channels[bus];
    if (count === 0) {
      const where = {
        input: 'Inputs in the show',
        out: 'output_channels in Project',
        aux: 'an Aux section',
      };
      throw new UserError(`${bus}(${number}) does not exist`, `The config needs ${where[bus]}.`);
    }
    const channel =
      expectNumber(number, `the channel of ${bus}()`, { min: 1, max: count, integer: true }) - 1;
    const taps = this.taps[bus];
    if (!taps.some((tap) => tap.channel === channel))
      taps.push({ channel, samples: new Float32Array(BLOCK_FRAMES) });
    return taps.filter((tap) => tap.channel === channel)[0].samples;
  }

  private source(name: string | undefined): ScriptSource {
    const { names, channels } = this.setting;
    const known = name === undefined ? -1 : names.indexOf(name);
    const taken = this.sources.find(({ index }) => index === known);
    if (taken) return taken;
    if (!this.settingUp)
      throw new UserError(
        'panner() was called after set-up',
        'Ask for sources first, and keep them.',
      );
    if (known < 0 && channels.panner === 0)
      throw new UserError('panner() has no panner', 'The config needs a Panner section.');
    if (names.length >= LIMITS.sources && known < 0)
      throw new UserError(`a project has at most ${LIMITS.sources} sources`);
    const source = new ScriptedSource(
      known < 0 ? names.push(name ?? String(names.length + 1)) - 1 : known,
    );
    this.sources.push(source);
    return source;
  }
}
