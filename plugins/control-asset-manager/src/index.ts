import { definePlugin } from 'periphon/sdk';
import { methodsFor } from './methods.js';
import { PORTS } from './ports.js';

export default definePlugin({
  name: 'control-asset-manager',
  contract: 1,
  commands: {
    status: async (argv) => (await import('./status-command.js')).statusCommand(argv),
  },
  hooks(hooks, host) {
    host.messages.methods('/AM', methodsFor(host));
    hooks.hostStart.tap(async () => {
      for (const listener of PORTS) await host.network.listen(listener);
    });
  },
});
