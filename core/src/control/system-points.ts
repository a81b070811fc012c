import {
  BAND_DEFAULTS,
  BandLane,
  EQ_BANDS,
  Group,
  MAX_DELAY_MS,
  ProcessingLane,
} from '../engine/commands.js';
import { StripLane, Target, TEST_DEFAULTS, TestLane } from '../engine/commands.js';
import { FILTER_TYPES } from '../engine/filter.js';
import type { EngineFormat } from '../engine/time.js';
import type { Telemetry } from '../runtime/protocol.js';
import { boolean, choice, float, gainToDb, type Decibels, type Parameters } from '../sdk/index.js';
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

const ON = boolean({ default: true });
const BAND: Parameters = {
  enabled: ON,
  type: choice(FILTER_TYPES),
  frequency: float({
    min: 10,
    max: 24000,
    default: BAND_DEFAULTS[BandLane.frequency],
    unit: 'Hz',
    midpoint: 1000,
  }),
  gain: float({ min: -90, max: 40, default: 0, unit: 'dB' }),
  q: float({ min: 0.01, max: 100, default: BAND_DEFAULTS[BandLane.q], midpoint: 1 }),
};

function channelPoint(
  layers: StripLayers,
  target: number,
  channel: number,
  leaf: string,
): Point | undefined {
  const targets = [target];
  const bankOf = (group: number, bank = channel): Bank => ({ targets: () => targets, group, bank });
  const processing = bankOf(Group.processing);
  if (leaf === 'delay') {
    return lanePoint(
      processing,
      ProcessingLane.delay,
      float({ min: 0, max: MAX_DELAY_MS, default: 0, unit: 'ms' }),
    );
  }
  if (leaf === 'delay/enabled') return lanePoint(processing, ProcessingLane.delayEnabled, ON);
  if (leaf === 'eq/enabled') return lanePoint(processing, ProcessingLane.eqEnabled, ON);
  const [, number, field = ''] = /^eq\/([^/]*)\/(.*)/.exec(leaf) ?? [];
  const band = indexIn(number, EQ_BANDS);
  if (band === undefined || !Object.hasOwn(BAND, field))
    return stripPoint(layers, bankOf(Group.strips), leaf);
  return lanePoint(
    bankOf(Group.bands, channel * EQ_BANDS + band),
    BandLane[field as keyof typeof BandLane],
    BAND[field],
  );
}

/** The points under `system/`, `input/` and `output/`. */
export function systemPoints(
  layers: StripLayers,
  format: EngineFormat,
  telemetry: () => Telemetry | undefined,
  chains: () => readonly number[],
): PointResolver {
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
  const output = (group: number): Bank => ({ targets: () => [Target.outputs], group, bank: 0 });
  const listener: Bank = {
    targets: () => [Target.outputs, ...chains()],
    group: Group.listener,
    bank: 0,
  };
  const angle = float({ min: -180, max: 180, default: 0, unit: '°' });
  const system = new Map<string, Point>([
    ['system/level', lanePoint(output(Group.master), StripLane.level, decibels(MOST_MASTER_LEVEL))],
    ['system/trim', lanePoint(output(Group.master), StripLane.trim, decibels(MOST_MASTER_LEVEL))],
    ['system/mute', lanePoint(output(Group.master), StripLane.mute, boolean())],
    [CEILING, { ...lanePoint(output(Group.limiter), 0, decibels()), internal: true }],
    [
      'system/limiter',
      {
        declaration: {
          ...decibels(Infinity),
          read: () => 0 - gainToDb(telemetry()?.limiterGain || 1),
        },
      },
    ],
    [
      'system/test/output',
      lanePoint(
        output(Group.test),
        TestLane.output,
        float({ min: 0, max: format.outputs, default: 0, interval: 1 }),
      ),
    ],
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
    if (!side || channel === undefined) return system.get(path);
    return (
      side.meters.point(channel, rest.join('/')) ??
      channelPoint(layers, side.target, channel, rest.join('/'))
    );
  };
}
