import { definePlugin } from 'periphon/sdk';
import { Hub } from './hub.js';

const PORT = 15080;

export default definePlugin({
  name: 'console',
  contract: 1,
  hooks(hooks, host) {
    const hub = new Hub(hooks, host);
    let stop: (() => void) | undefined;
    hooks.hostStart.tap(async () => {
      const port = host.network.port('console', PORT);
      if (port === undefined) return;
      const { startServer } = await import('./server.js');
      stop = await startServer(host, port, (socket, peer) => hub.join(socket, peer));
    });
    hooks.hostStop.tap(() => stop?.());
  },
});
