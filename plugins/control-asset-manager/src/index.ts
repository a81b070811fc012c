import { definePlugin } from 'periphon/sdk';
import { PORTS } from './ports.js';

export default definePlugin({
  name: 'control-asset-manager',
  contract: 1,
  commands: {
    status: async (argv) => (await import('./status-command.js')).statusCommand(argv),
  },
  hooks(hooks, { network }) {
    hooks.hostStart.tap(async () => {
      for (const listener of PORTS) await network.listen(listener);
    });
  },
});
