// Other clients' MIDI ports. To open one is to connect it to the driver's own, which carry its bytes.
import { UserError, type MidiPort, type MidiPorts } from 'periphon/sdk';
import { CLIENT_NAME, openClient } from './client.js';
import { MIDI, PortFlag, type Jack } from './library.js';

const [OWN_INPUT, OWN_OUTPUT] = [`${CLIENT_NAME}:midi_in`, `${CLIENT_NAME}:midi_out`];

export function jackPorts(jack: Jack, device?: string): MidiPorts {
  if (device !== undefined && !device.startsWith('jack:'))
    throw new UserError('the show does not play through JACK', 'Run it with --device jack.');
  const client = openClient(jack, `${CLIENT_NAME}-midi`);
  let stopped = false;
  jack.onShutdown(client, () => (stopped = true));
  const others = (side: number): string[] =>
    jack.ports(client, MIDI, side).filter((port) => !port.startsWith(`${CLIENT_NAME}:`));
  const join = (from: string, to: string): MidiPort => {
    const isOpen = (): boolean => jack.isConnected(client, from, to);
    if (!isOpen() && jack.connect(client, from, to) !== 0)
      throw new UserError(`JACK cannot connect ${from} to ${to}`);
    return { isOpen, close: () => void (isOpen() && jack.disconnect(client, from, to)) };
  };
  return {
    list() {
      if (stopped) throw new UserError('the JACK server has stopped');
      return { inputs: others(PortFlag.output), outputs: others(PortFlag.input) };
    },
    openInput: (name) => join(name, OWN_INPUT),
    openOutput: (name) => join(OWN_OUTPUT, name),
    close: () => void jack.close(client),
  };
}
