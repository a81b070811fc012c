import os from 'node:os';
import { UserError } from 'periphon/sdk';
import type { DeviceBuffers, DeviceOptions, DeviceStream, Frames } from 'periphon/sdk';
import { AudioPorts } from './audio-ports.js';
import { CLIENT_NAME, openClient, registerPort } from './client.js';
import { peersOf, UNCONNECTED, type Peers } from './devices.js';
import { AUDIO, PortFlag, type Jack, type Pointer } from './library.js';
import { MidiPorts } from './midi-ports.js';
import { Reblocker, type Cycles } from './reblocker.js';

/** Takes the server's cycles on the device thread. */
class JackStream implements DeviceStream, Cycles {
  underruns = 0;
  latency: Frames;
  inputLatency: Frames;
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
  private readonly inputPorts: AudioPorts;
  private readonly outputPorts: AudioPorts;
  private readonly midi: MidiPorts;
  private readonly reblocker: Reblocker;
  private readonly range = new Int32Array(new ArrayBuffer(8));
  /** Of the open cycle. The period is 0 before the first. */
  private period: Frames = 0;
  private began = 0;

  constructor(
    private readonly jack: Jack,
    private readonly client: Pointer,
    private readonly options: DeviceOptions,
    private readonly peers: Peers,
    buffers: DeviceBuffers,
  ) {
    const register = (prefix: string, length: number, flags: number): AudioPorts =>
      new AudioPorts(
        jack,
        Array.from({ length }, (_, i) =>
          registerPort(jack, client, `${prefix}_${i + 1}`, AUDIO, flags),
        ),
      );
    this.outputPorts = register('out', options.outputs, PortFlag.output);
    this.inputPorts = register('in', options.inputs, PortFlag.input);
    this.midi = new MidiPorts(jack, client, buffers.midi);
    this.inputs = this.inputPorts.samples;
    this.outputs = this.outputPorts.samples;
    this.reblocker = new Reblocker(this, buffers, options.frames);
    this.latency = this.inputLatency = jack.period(client);
  }

  exchange(): void {
    this.reblocker.exchange();
  }

  next(): Frames {
    const { jack, client, range } = this;
    const first = this.period === 0;
    if (first) this.start();
    const late = !first && jack.cycleStart(client) !== this.began;
    if (!first) jack.signal(client, 0);
    const period = jack.wait(client);
    if (period <= 0) throw new UserError('the JACK server has stopped');
    checkRate(jack, client, this.options);
    const began = jack.cycleStart(client);
    const missed = period === this.period && ((began - this.began) | 0) > period;
    if (late || missed) this.underruns++;
    this.began = began;
    this.period = period;
    this.inputPorts.locate(period);
    this.outputPorts.locate(period);
    this.midi.exchange(period);
    jack.latencyRange(this.outputPorts.ports[0], 1, range);
    // A port that leads to no card reports none.
    this.latency = Math.max(range[1], period);
    if (this.inputs.length > 0) jack.latencyRange(this.inputPorts.ports[0], 0, range);
    this.inputLatency = Math.max(range[1], period) + this.reblocker.lag;
    return period;
  }

  /** Not in `open`: from here on, the server waits for this client in every cycle. */
  private start(): void {
    const { jack, client, peers } = this;
    if (jack.activate(client) !== 0)
      throw new UserError('the JACK server refused to start the client');
    const connect = (from: string, to: string): void => {
      const status = jack.connect(client, from, to);
      // A session manager may have made the connection first.
      if (status !== 0 && Math.abs(status) !== os.constants.errno.EEXIST) {
        throw new UserError(
          `JACK cannot connect ${from} to ${to}`,
          `Use \`--device jack:${UNCONNECTED}\`, and connect the ports from outside.`,
        );
      }
    };
    for (const [i, to] of peers.playback.slice(0, this.outputs.length).entries())
      connect(jack.portName(this.outputPorts.ports[i]), to);
    for (const [i, from] of peers.capture.slice(0, this.inputs.length).entries())
      connect(from, jack.portName(this.inputPorts.ports[i]));
    // A controller that has just been unplugged is no reason to have no sound.
    for (const from of peers.midi) jack.connect(client, from, jack.portName(this.midi.input));
  }
}

function checkRate(jack: Jack, client: Pointer, { sampleRate }: DeviceOptions): void {
  const rate = jack.sampleRate(client);
  if (rate === sampleRate) return;
  throw new UserError(
    `the JACK server now runs at ${rate} Hz, and the show at ${sampleRate} Hz`,
    `Set the server to ${sampleRate} Hz, or start the show again.`,
  );
}

export function openStream(
  jack: Jack,
  options: DeviceOptions,
  buffers: DeviceBuffers,
): DeviceStream {
  const { name, outputs, inputs } = options;
  const client = openClient(jack, CLIENT_NAME);
  checkRate(jack, client, options);
  const peers = peersOf(jack, client, name);
  const { playback, capture } = peers;
  if (name !== UNCONNECTED && (playback.length < outputs || capture.length < inputs)) {
    throw new UserError(
      `"jack:${name}" now has ${playback.length} out and ${capture.length} in, and the show needs ${outputs} and ${inputs}`,
      'Start the server on the same card as before.',
    );
  }
  return new JackStream(jack, client, options, peers, buffers);
}
