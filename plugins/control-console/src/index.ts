import type { MidiService } from 'periphon-control-midi/service';
import type { Cues } from 'periphon-cues/service';
import { definePlugin, optional, service } from 'periphon/sdk';
import { guardShow } from './access.js';
import { Guard } from './guard.js';
import { Hub } from './hub.js';
import { LOCK } from './protocol.js';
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
    guardShow(guard, host);
    host.service(CUES)?.points.neverCapture((path) => path === LOCK);
    const hub = new Hub(hooks, host, host.service(CUES), guard, host.service(MIDI));
    let stop: (() => void) | undefined;
    hooks.hostStart.tap(async () => {
      const port = host.network.port('console', PORT);
      const settings = readSettings(host.show.settings('Console'));
      if (port === undefined) return;
      const { startServer } = await import('./server.js');
      stop = await startServer(host, port, settings, guard, (socket, caller) =>
        hub.join(socket, caller),
      );
    });
    hooks.hostStop.tap(() => stop?.());
  },
});
