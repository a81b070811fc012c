import type { MidiService } from 'periphon-control-midi/service';
import type { Cues } from 'periphon-cues/service';
import { definePlugin, optional, service } from 'periphon/sdk';
import { Guard } from './guard.js';
import { Hub } from './hub.js';
import { readSettings } from './settings.js';

const PORT = 15080;

/** Named here, since their own tokens cannot be imported where they are not installed. */
const CUES = optional(service<Cues>('cues'));
const MIDI = optional(service<MidiService>('midi'));

export default definePlugin({
  name: 'console',
  contract: 1,
  requires: [CUES, MIDI],
  hooks(hooks, host) {
    const guard = new Guard();
    const hub = new Hub(hooks, host, host.service(CUES), guard, host.service(MIDI));
    let stop: (() => void) | undefined;
    hooks.hostStart.tap(async () => {
      const port = host.network.port('console', PORT);
      const settings = readSettings(host.show.settings('Console'));
      if (port === undefined) return;
      const { startServer } = await import('./server.js');
      stop = await startServer(host, port, settings, guard, (socket, peer) =>
        hub.join(socket, peer),
      );
    });
    hooks.hostStop.tap(() => stop?.());
  },
});
