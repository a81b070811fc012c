import { Group, StripLane, Target, TEST_DEFAULTS, TestLane } from '../engine/commands.js';
import { REDUCTION } from '../engine/meters.js';
import type { Telemetry } from '../engine/telemetry.js';
import type { EngineFormat } from '../graph/chain-spec.js';
import { boolean, float, gainToDb, type Decibels, type Parameters } from '../sdk/index.js';
import { listenOutputPoint, listenPoint } from './desk-points.js';
import type { Point, PointResolver } from './point.js';
import type { StripLayers } from './strip-layers.js';
import {
  decibels,
  indexIn,
  lanePoint,
  MeterReader,
  stripPoint,
  type Bank,
} from './strip-points.js';

/** Asset Manager's limit. */
const MOST_MASTER_LEVEL: Decibels = 9.6;
/** The limiter is the show's protection, so only its config may move it. */
export const CEILING = 'system/ceiling';
export const LISTENER_PREFIX = 'system/listener/';

export interface SystemContext {
  readonly format: EngineFormat;
  readonly layers: StripLayers;
  /** The parameters of the patches that do these duties. */
  readonly strip: Parameters;
  readonly limiter: Parameters;
  telemetry(): Telemetry | undefined;
  /** Every project's. */
  chains(): readonly number[];
}

function bankOf(target: number, group: number, bank = 0): Bank {
  return (lane) => {
    const routes = [{ target, group, bank, lane }];
    return () => routes;
  };
}

function channelPoint(
  { layers, strip }: SystemContext,
  target: number,
  channel: number,
  leaf: string,
): Point | undefined {
  const lane = Object.keys(strip).indexOf(leaf);
  return (
    stripPoint(layers, bankOf(target, Group.strips, channel), leaf) ??
    (lane < 0 ? undefined : lanePoint(bankOf(target, Group.stripPatch, channel), lane, strip[leaf]))
  );
}

/** The points under `system/`, `input/` and `output/`. */
export function systemPoints(context: SystemContext): PointResolver {
  const { format, limiter, telemetry, chains } = context;
  const sides = new Map([
    [
      'input',
      {
        target: Target.inputs,
        count: format.inputs,
        meters: new MeterReader(() => telemetry()?.inputMeters),
      },
    ],
    [
      'output',
      {
        target: Target.outputs,
        count: format.outputs,
        meters: new MeterReader(() => telemetry()?.outputMeters),
      },
    ],
  ]);
  const output = (group: number): Bank => bankOf(Target.outputs, group);
  const listener: Bank = (lane) => () =>
    [Target.outputs, ...chains()].map((target) => ({
      target,
      group: Group.listener,
      bank: 0,
      lane,
    }));
  const angle = float({ min: -180, max: 180, default: 0, unit: '°' });
  const ceiling = lanePoint(
    output(Group.limiter),
    Object.keys(limiter).indexOf('ceiling'),
    decibels(),
  );
  const reduction = {
    ...decibels(Infinity),
    read: () => 0 - gainToDb(telemetry()?.limiterGain || 1),
  };
  const testOutput = float({ min: 0, max: format.outputs, default: 0, interval: 1 });
  const system = new Map<string, Point>([
    ['system/level', lanePoint(output(Group.master), StripLane.level, decibels(MOST_MASTER_LEVEL))],
    ['system/trim', lanePoint(output(Group.master), StripLane.trim, decibels(MOST_MASTER_LEVEL))],
    ['system/mute', lanePoint(output(Group.master), StripLane.mute, boolean())],
    [CEILING, { ...ceiling, internal: true }],
    ['system/limiter', { declaration: reduction }],
    ['system/test/output', lanePoint(output(Group.test), TestLane.output, testOutput)],
    [
      'system/test/level',
      lanePoint(output(Group.test), TestLane.level, decibels(0, TEST_DEFAULTS[TestLane.level])),
    ],
    ...['yaw', 'pitch', 'roll'].map(
      (axis, lane) => [LISTENER_PREFIX + axis, lanePoint(listener, lane, angle)] as const,
    ),
  ]);
  return (path) => {
    const [kind, number, ...rest] = path.split('/');
    const side = sides.get(kind);
    const channel = side && indexIn(number, side.count);
    if (!side || channel === undefined)
      return system.get(path) ?? listenOutputPoint(path, format.outputs);
    if (rest.join('/') === REDUCTION)
      return { declaration: { ...reduction, read: () => side.meters.peak(side.count + channel) } };
    return (
      side.meters.point(channel, rest.join('/')) ??
      listenPoint(side.target, channel, rest.join('/')) ??
      channelPoint(context, side.target, channel, rest.join('/'))
    );
  };
}
