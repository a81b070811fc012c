import type { Cues } from 'periphon-cues/service';
import { definePlugin, optional, service } from 'periphon/sdk';
import { Guard } from './guard.js';
import { Hub } from './hub.js';
import { readSettings } from './settings.js';

const PORT = 15080;

/** Named here, since its own token cannot be imported where the cues are not installed. */
const CUES = optional(service<Cues>('cues'));

export default definePlugin({
  name: 'console',
  contract: 1,
  requires: [CUES],
  hooks(hooks, host) {
    const guard = new Guard();
    const hub = new Hub(hooks, host, host.service(CUES), guard);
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
