// Puts the timeline out: always while it is generated, and while it is read if asked to.
import type { MidiService } from 'periphon-control-midi/service';
import {
  BLOCK_FRAMES,
  dbToGain,
  type Cancel,
  type Frames,
  type Host,
  type Seconds,
} from 'periphon/sdk';
import { encodeLtc } from './ltc/encoder.js';
import { fullFrame, PIECES, quarterFrame } from './mtc/messages.js';
import type { Options } from './options.js';
import { countAt } from './service/index.js';
import type { Port } from './settings.js';
import type { Timeline } from './timeline.js';

interface OutputParts {
  readonly host: Pick<Host, 'clock' | 'signals'>;
  readonly midi: MidiService | undefined;
  readonly options: Options;
  readonly timeline: Timeline;
}

/** LTC is sent this far beyond the next tick, so that it outlasts a pause of the host. */
const IN_HAND: Seconds = 0.12;
/** A correction of the timeline that is smaller than this is spread over a piece. */
const SLEW: Seconds = 0.005;

const edgeFrom = (frame: Frames): Frames => Math.ceil(frame / BLOCK_FRAMES) * BLOCK_FRAMES;

const isWanted = ({ timeline, options }: OutputParts): boolean =>
  timeline.state === 'generating' || options.isOn('regenerate');

function sendLtc(output: number, parts: OutputParts): Cancel {
  const { host, options, timeline } = parts;
  const { clock, signals } = host;
  let sent = { frame: -Infinity, time: NaN };
  const takeBack = (): void => {
    const from = edgeFrom(clock.now);
    if (sent.frame > from) signals.send(output, from, new Float32Array(sent.frame - from));
    sent = { frame: -Infinity, time: NaN };
  };
  return timeline.subscribe((event) => {
    if (event.type !== 'tick' || !isWanted(parts)) return takeBack();
    const first = Math.max(sent.frame, edgeFrom(clock.now));
    const end = edgeFrom(event.until + IN_HAND * clock.sampleRate);
    const [from, to] = [timeline.timeAt(first), timeline.timeAt(end)];
    if (from === undefined || to === undefined || end <= first) return;
    const samples = new Float32Array(end - first);
    const peak = dbToGain(options.number('level'));
    encodeLtc(
      samples,
      Math.abs(sent.time - from) < SLEW ? sent.time : from,
      to,
      timeline.rate,
      peak,
    );
    signals.send(output, first, samples);
    sent = { frame: end, time: to };
  });
}

function sendMtc(midi: MidiService, parts: OutputParts): Cancel {
  const { timeline, options } = parts;
  /** The quarter frame to send next, in a pass that has begun. */
  let next: number | undefined;
  return timeline.subscribe((event) => {
    const { rate, time = 0 } = timeline;
    const quarter = rate.period / 4;
    const locate = (): void => midi.send(fullFrame(countAt(time, rate), rate));
    if (event.type !== 'tick' || !isWanted(parts)) {
      const isOwn = event.type === 'park' && (!event.wasRead || options.isOn('regenerate'));
      if (isOwn || (event.type === 'stop' && next !== undefined)) locate();
      next = undefined;
      return;
    }
    if (next === undefined) locate();
    next ??= PIECES * Math.ceil(time / quarter / PIECES - 1e-6);
    for (const until = timeline.timeAt(event.until) ?? 0; next * quarter < until; next++) {
      const message = quarterFrame(next, rate);
      timeline.when(next * quarter, () => midi.send(message));
    }
  });
}

export function sendTo(output: Port, parts: OutputParts): Cancel | undefined {
  return output === 'midi' ? parts.midi && sendMtc(parts.midi, parts) : sendLtc(output, parts);
}
