import { boolean, clamp, float, toProblem, UserError } from 'periphon/sdk';
import type { Cancel, Decibels, Host, PointDeclaration, Seconds } from 'periphon/sdk';
import { parseAddress } from '../points/address.js';
import { LABEL } from '../points/declarations.js';
import type { Points } from '../points/points.js';

const CONTROLLERS = 8;
/** A meter holds each peak for longer than this, so none is missed. */
const LOOK: Seconds = 0.05;
/** Where a meter's reading stops, as it does for CueStation's clients. */
const QUIETEST: Decibels = -90;
/** A smaller move is not made, so that a steady room leaves the show at rest. */
const NOTICED: Decibels = 0.01;
const POINT = /^alc\/([1-9])\/(.+)$/;

const level = (initial: Decibels): PointDeclaration =>
  float({ min: -127, max: 127, default: initial, unit: 'dB' });

const POINTS = new Map<string, PointDeclaration>(
  Object.entries({
    enabled: boolean(),
    hold: boolean(),
    duration: float({ min: 0, max: 4095, default: 10, unit: 's' }),
    offset: level(0),
    source: LABEL,
    'source/minimum': level(-60),
    'source/maximum': level(-20),
    destination: LABEL,
    'destination/minimum': level(-12),
    'destination/maximum': level(0),
  }),
);

/** Automatic Level Control: the average of some meters moves some levels, over a range. */
export class Alc {
  /** By controller, while it runs. The average is a power, and NaN before the first look. */
  private readonly running = new Map<string, { average: number; cancel?: Cancel }>();

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls' | 'log'>,
    private readonly points: Points,
  ) {
    host.controls.provide((path) => this.declare(path));
    host.controls.subscribe(({ path }) => {
      if (path.startsWith('alc/') && path.endsWith('/enabled')) this.refresh();
    });
  }

  /** Starts and stops each as its switch says. */
  refresh(): void {
    for (let number = 1; number <= CONTROLLERS; number++) {
      const alc = `alc/${number}`;
      const enabled = this.host.controls.get(`${alc}/enabled`);
      if (enabled && !this.running.has(alc)) this.wait(alc, NaN);
      if (enabled) continue;
      this.running.get(alc)?.cancel?.();
      this.running.delete(alc);
    }
  }

  private declare(path: string): PointDeclaration | undefined {
    const [, number, leaf] = POINT.exec(path) ?? [];
    if (!(Number(number) <= CONTROLLERS)) return undefined;
    if (leaf !== 'meter') return POINTS.get(leaf);
    const read = (): Decibels => this.reading(`alc/${number}`);
    return { ...float({ min: -Infinity, max: Infinity, default: QUIETEST, unit: 'dB' }), read };
  }

  private reading(alc: string): Decibels {
    const average = this.running.get(alc)?.average;
    if (!average) return QUIETEST;
    return 10 * Math.log10(average) + Number(this.host.controls.get(`${alc}/offset`));
  }

  private wait(alc: string, average: number): void {
    const { clock, controls, log } = this.host;
    const cancel = clock.at(clock.now + LOOK * clock.sampleRate, () => {
      try {
        this.look(alc, average);
      } catch (error) {
        const { message, fix } = toProblem(error);
        log.error({ message: `ALC ${alc.slice('alc/'.length)} has stopped: ${message}`, fix });
        controls.set(`${alc}/enabled`, false);
      }
    });
    this.running.set(alc, { average, cancel });
  }

  private look(alc: string, before: number): void {
    const { controls } = this.host;
    const get = (leaf: string): number => Number(controls.get(`${alc}/${leaf}`));
    const meters = this.levelsOf(alc, 'source').map((path) => Number(controls.get(path)));
    const power = 10 ** (Math.max(QUIETEST, ...meters) / 10);
    const share = 1 - Math.exp(-LOOK / get('duration'));
    this.wait(alc, Number.isNaN(before) ? power : before + (power - before) * share);
    if (get('hold')) return;
    const [low, high] = [get('source/minimum'), get('source/maximum')];
    const place = clamp((this.reading(alc) - low) / (high - low) || 0, 0, 1);
    const [from, to] = [get('destination/minimum'), get('destination/maximum')];
    const level = from + (to - from) * place;
    for (const path of this.levelsOf(alc, 'destination'))
      if (!(Math.abs(Number(controls.get(path)) - level) < NOTICED))
        controls.set(path, level, LOOK);
  }

  /** Found each time, since a project may have been rebuilt. */
  private levelsOf(alc: string, end: 'source' | 'destination'): string[] {
    const address = String(this.host.controls.get(`${alc}/${end}`));
    const example = end === 'source' ? 'Input 3 Meter' : 'Output 1-2 Trim';
    const fix = `Give it an address such as "${example}".`;
    if (address === '') throw new UserError(`it has no ${end}`, fix);
    return this.points.find(parseAddress(address)).map((point) => {
      const declaration = this.points.declarationOf(point);
      if (declaration.type === 'float' && declaration.unit === 'dB') return point.paths[0];
      throw new UserError(`its ${end}, "${address}", is not in decibels`, fix);
    });
  }
}
