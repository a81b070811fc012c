import { definePlugin } from 'periphon/sdk';
import { Hub } from './hub.js';
import { readSettings } from './settings.js';

const PORT = 15080;

export default definePlugin({
  name: 'console',
  contract: 1,
  hooks(hooks, host) {
    const hub = new Hub(hooks, host);
    let stop: (() => void) | undefined;
    hooks.hostStart.tap(async () => {
      const port = host.network.port('console', PORT);
      const settings = readSettings(host.show.settings('Console'));
      if (port === undefined) return;
      const { startServer } = await import('./server.js');
      stop = await startServer(host, port, settings, (socket, peer) => hub.join(socket, peer));
    });
    hooks.hostStop.tap(() => stop?.());
  },
});
