import { METER_LENGTH } from '../engine/meters.js';
import { boolean, float, gainToDb, type Decibels, type FloatParameter } from '../sdk/index.js';
import type { Point, Routes } from './point.js';
import type { StripLayers } from './strip-layers.js';

export const MOST_GAIN: Decibels = 48;

export function decibels(max: Decibels = MOST_GAIN, initial: Decibels = 0): FloatParameter {
  return float({ min: -Infinity, max, default: initial, unit: 'dB' });
}

/** A number from 1 to `count` as a path spells it, counted from 0; else undefined. */
export function indexIn(word: string | undefined, count: number): number | undefined {
  return word !== undefined && /^[1-9]\d*$/.test(word) && Number(word) <= count
    ? Number(word) - 1
    : undefined;
}

/** Gives the routes to each of its lanes. */
export type Bank = (lane: number) => Routes;

export function lanePoint(bank: Bank, lane: number, declaration: Point['declaration']): Point {
  return { declaration, routes: bank(lane) };
}

/** Meters as the engine publishes them, and how many clips each had when it was last cleared. */
export class MeterReader {
  private readonly cleared = new Map<number, number>();

  constructor(private readonly meters: () => Float32Array | undefined) {}

  reset(): void {
    this.cleared.clear();
  }

  peak(meter: number): number {
    return this.meters()?.[meter * METER_LENGTH] ?? 0;
  }

  point(channel: number, leaf: string): Point | undefined {
    const read = (field: number): number => this.meters()?.[channel * METER_LENGTH + field] ?? 0;
    if (leaf === 'meter')
      return { declaration: { ...decibels(Infinity, -Infinity), read: () => gainToDb(read(0)) } };
    if (leaf !== 'clip') return undefined;
    return {
      declaration: boolean(),
      // A new thread counts from 0 again, so any other count than the cleared one is a clip.
      derive: () => read(1) > 0 && read(1) !== this.cleared.get(channel),
      write: () => void this.cleared.set(channel, read(1)),
    };
  }
}

export function stripPoint(layers: StripLayers, bank: Bank, leaf: string): Point | undefined {
  const layer = layers.find(leaf);
  return layer && lanePoint(bank, layer.lane, layer.kind === 'level' ? decibels() : boolean());
}
