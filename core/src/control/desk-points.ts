import { Group, Target } from '../engine/commands.js';
import { LIMITS } from '../sdk/index.js';
import type { Point, Route } from './point.js';
import { decibels, indexIn, MOST_GAIN } from './strip-points.js';

// The levels that a desk's sends, assigns and listen switches work. Each starts off.

export const SEND = decibels(MOST_GAIN, -Infinity);

/** Asks for the inputs as they are before their faders. */
export const EARLY_TAP: Route = { target: Target.inputs, group: Group.earlyTap, bank: 0, lane: 0 };

/** The bus, from 0, of a leaf such as `listen/2`. */
export const listenBusIn = (leaf: string): number | undefined =>
  indexIn(/^listen\/(.*)/s.exec(leaf)?.[1], LIMITS.listenBuses);

/** The input, from 0, of a leaf such as `input/3`. */
export const inputIn = (leaf: string, inputs: number): number | undefined =>
  indexIn(/^input\/(.*)/s.exec(leaf)?.[1], inputs);

/** From a system input or output, counted from 0, to a listen bus. */
export function listenPoint(target: number, bank: number, leaf: string): Point | undefined {
  const lane = listenBusIn(leaf);
  if (lane === undefined) return undefined;
  const isInput = target === Target.inputs;
  const group = isInput ? Group.listenInputs : Group.listenStrips;
  const route = { target: Target.outputs, group, bank, lane };
  return { declaration: SEND, routes: () => (isInput ? [EARLY_TAP, route] : [route]) };
}

/** `system/listen/<bus>/output/<output>`. It stops at 0 dB, since it follows the bus's limiter. */
export function listenOutputPoint(path: string, outputs: number): Point | undefined {
  const [, bus, output] = /^system\/listen\/(\d+)\/output\/(\d+)$/.exec(path) ?? [];
  const [bank, lane] = [indexIn(bus, LIMITS.listenBuses), indexIn(output, outputs)];
  if (bank === undefined || lane === undefined) return undefined;
  const routes = [{ target: Target.outputs, group: Group.listenOutputs, bank, lane }];
  return { declaration: decibels(0, -Infinity), routes: () => routes };
}
