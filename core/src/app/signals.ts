import type { ShowClock } from '../control/clock.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { LISTENING_LAG, type HeardInputs } from '../runtime/heard-inputs.js';
import type { Engine } from '../runtime/protocol.js';
import { BLOCK_FRAMES, clamp, expectNumber, LIMITS, UserError } from '../sdk/index.js';
import type { Cancel, Frames, Signals } from '../sdk/index.js';
import { plural } from '../show/values.js';
import { CLOCK, CurrentShow, ENGINE } from './tokens.js';

interface Listening {
  /** A hardware input, from 0. */
  readonly channel: number;
  readonly listener: (samples: Float32Array, frame: Frames) => void;
}

function hardwareOf(map: readonly number[], number: number, noun: 'input' | 'output'): number {
  expectNumber(number, `the ${noun}`, { min: 1, integer: true });
  if (number <= map.length) return map[number - 1];
  throw new UserError(
    `there is no ${noun} ${number}: the show has ${plural(map.length, noun)}`,
    `They count from 1 along the ${noun === 'input' ? 'Inputs' : 'Outputs'} line of the show's config.`,
  );
}

/** Carries samples between plugins' hooks and the engine. */
@injectable()
export class HostSignals implements Signals {
  private readonly listenings = new Set<Listening>();
  private readonly outputs = new Set<number>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(Log) private readonly log: Log,
  ) {}

  get lag(): Frames {
    return Math.round(LISTENING_LAG * this.clock.sampleRate);
  }

  get roundTrip(): Frames {
    const { inputLatency, latency = 0 } = this.engine.status?.() ?? {};
    return Math.round(((inputLatency ?? latency) * this.clock.sampleRate) / 1000);
  }

  listen(input: number, listener: Listening['listener']): Cancel {
    const { listenings, engine } = this;
    const channel = hardwareOf(this.show.config.inputs, input, 'input') - 1;
    const listening = { channel, listener };
    const tell = (): void =>
      engine.listen?.([...new Set([...listenings].map((one) => one.channel))]);
    listenings.add(listening);
    tell();
    return () => void (listenings.delete(listening) && tell());
  }

  send(output: number, frame: Frames, samples: Float32Array): void {
    const { outputs, show } = this;
    const channel = hardwareOf(show.config.outputs, output, 'output');
    if (frame % BLOCK_FRAMES !== 0 || samples.length % BLOCK_FRAMES !== 0)
      throw new UserError(`a signal must begin and end on a multiple of ${BLOCK_FRAMES} frames`);
    if (frame + samples.length > this.clock.now + LIMITS.signalsAhead)
      throw new UserError(`a signal can be sent at most ${LIMITS.signalsAhead} frames ahead`);
    if (!outputs.has(channel) && outputs.size >= LIMITS.signalOutputs)
      throw new UserError(`at most ${LIMITS.signalOutputs} outputs can carry a plugin's signal`);
    outputs.add(channel);
    // Headphones have no such output, and no limiter follows to catch what is out of range.
    if (show.headphones) return;
    const safe = samples.map((sample) => clamp(sample || 0, -1, 1));
    this.engine.sendSignal?.(channel, frame, safe);
  }

  onHeard({ frame, channels }: HeardInputs): void {
    for (const { channel, listener } of this.listenings) {
      const samples = channels.get(channel);
      try {
        if (samples) listener(samples, frame);
      } catch (error) {
        this.log.caught(error);
      }
    }
  }
}
