import { boolean, choice, float, LIMITS, parseTimecode } from '../sdk/index.js';
import type { FloatParameter, Hertz } from '../sdk/index.js';
import type { PlaySettings } from '../show/model.js';
import { regionOf, STATES, type State } from './playback.js';
import type { Point } from './point.js';
import type { Transport } from './transport.js';

const REGION = {
  start: 'start',
  end: 'end',
  loop_start: 'loopStart',
  loop_end: 'loopEnd',
} as const;

/** The points by which a source is played. What is no file has only the first few. */
export function transportPoint(
  transport: Transport,
  leaf: string,
  sampleRate: Hertz,
): Point | undefined {
  const { frames = 1, stream } = transport.spec ?? {};
  const duration = frames / sampleRate;
  const time = float({ min: 0, max: duration, default: 0, unit: 's' });
  const settings = (): PlaySettings => transport.playback.settings ?? {};
  const reading = (declaration: FloatParameter, read: () => number): Point => ({
    declaration: { ...declaration, read },
  });
  switch (leaf) {
    case 'playback':
      return transport.heldPoint();
    case 'state':
      return {
        declaration: choice(STATES),
        derive: () => transport.state,
        write: (state) => transport.change(state as State),
      };
    case 'playhead':
      return {
        declaration: time,
        derive: () => transport.place.position / sampleRate,
        write: (position) =>
          transport.seek(
            { position: Number(position) },
            transport.state === 'playing' ? 'playing' : 'paused',
          ),
      };
    case 'devamp':
      return {
        declaration: boolean(),
        derive: () => transport.state !== 'stopped' && transport.playback.lastLap !== undefined,
        // A button sends 0 when it is let go.
        write: (on) => on && transport.devamp(),
      };
  }
  if (!stream) return undefined;
  switch (leaf) {
    case 'rate':
      return {
        declaration: float({ ...LIMITS.rate, default: 1 }),
        derive: () => transport.rate,
        write: (rate, fade) => transport.configure({ rate: Number(rate) }, fade),
      };
    case 'loop':
      return {
        declaration: float({ min: 0, max: Infinity, default: 1 }),
        derive() {
          const { loop = 1 } = settings();
          return loop === true ? Infinity : loop;
        },
        write: (laps) =>
          transport.configure({ loop: laps === Infinity || Math.max(1, Math.round(Number(laps))) }),
      };
    case 'chase':
      return {
        declaration: { type: 'text', default: '' },
        derive: () => settings().chase ?? '',
        write(given) {
          const chase = given === '' || given === 'off' ? undefined : String(given);
          if (chase) parseTimecode(chase, 'chase');
          transport.configure({ chase });
        },
      };
    case 'lap':
      return reading(float({ min: 1, max: Infinity, default: 1 }), () => transport.place.lap);
    case 'duration':
      return reading(time, () => duration);
    case 'remaining':
      return reading({ ...time, max: Infinity }, () => transport.remaining / sampleRate);
  }
  if (!Object.hasOwn(REGION, leaf)) return undefined;
  const key = REGION[leaf as keyof typeof REGION];
  return {
    declaration: time,
    derive: () => regionOf(stream, settings())[key] / stream.sampleRate,
    write: (seconds) => transport.configure({ [key]: Number(seconds) }),
  };
}
