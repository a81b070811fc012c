import { BLOCK_FRAMES, LIMITS, type DeviceInfo } from 'periphon/sdk';
import { openClient } from './client.js';
import { AUDIO, MIDI, PortFlag, type Jack, type Pointer } from './library.js';

// A device is a choice of what to connect to: the physical ports, one client's, or none.

const PHYSICAL = 'physical';
export const UNCONNECTED = 'unconnected';

/** Other clients' ports, in the order of the show's channels. */
export interface Peers {
  readonly playback: readonly string[];
  readonly capture: readonly string[];
  /** Only sources: sending to every MIDI sink would loop through the system's "through" port. */
  readonly midi: readonly string[];
}

const clientOf = (port: string): string => port.slice(0, port.indexOf(':'));

export function peersOf(jack: Jack, client: Pointer, device: string): Peers {
  const find = (type: string, side: number): string[] => {
    if (device === UNCONNECTED) return [];
    if (device === PHYSICAL) return jack.ports(client, type, side | PortFlag.physical);
    return jack.ports(client, type, side).filter((port) => clientOf(port) === device);
  };
  return {
    playback: find(AUDIO, PortFlag.input),
    capture: find(AUDIO, PortFlag.output),
    midi: find(MIDI, PortFlag.output),
  };
}

export function listDevices(jack: Jack): DeviceInfo[] {
  const client = openClient(jack, 'periphon-devices');
  const others = jack.ports(client, AUDIO, PortFlag.input).map(clientOf);
  const devices = [...new Set([PHYSICAL, ...others, UNCONNECTED])].map((name): DeviceInfo => {
    const { playback, capture } = peersOf(jack, client, name);
    return {
      name,
      outputs: name === UNCONNECTED ? LIMITS.channels : playback.length,
      inputs: name === UNCONNECTED ? LIMITS.channels : capture.length,
      sampleRate: jack.sampleRate(client),
      period: Math.ceil(jack.period(client) / BLOCK_FRAMES) * BLOCK_FRAMES,
      buffers: { queue: 0, renderAhead: 2 },
      hostApi: 'JACK',
      isDefault: name === PHYSICAL,
    };
  });
  jack.close(client);
  return devices;
}
