import { UserError } from 'periphon/sdk';
import type { Jack, Pointer } from './library.js';

export const CLIENT_NAME = 'periphon';

export function openClient(jack: Jack, name: string): Pointer {
  const client = jack.open(name);
  if (client) return client;
  const server = process.env.JACK_DEFAULT_SERVER;
  throw new UserError(
    server ? `the JACK server "${server}" is not running` : 'no JACK server is running',
    'Start one as this user, such as `jackd -R -d alsa -p 128`, or name another in JACK_DEFAULT_SERVER.\n' +
      'With PipeWire, put `pw-jack` before the command.',
  );
}

export function registerPort(
  jack: Jack,
  client: Pointer,
  name: string,
  type: string,
  flags: number,
): Pointer {
  const port = jack.register(client, name, type, flags);
  if (port) return port;
  throw new UserError(
    `the JACK server has no room for the port ${name}`,
    'Start it with a larger --port-max.',
  );
}
