import { definePlugin } from 'periphon/sdk';
import { listDevices } from './devices.js';
import { loadJack } from './library.js';
import { jackPorts } from './midi-system.js';
import { openStream } from './stream.js';

export default definePlugin({
  name: 'device-jack',
  contract: 1,
  drivers: {
    jack: {
      async list(named) {
        try {
          return listDevices(await loadJack());
        } catch (error) {
          // Most machines have no JACK, which matters only to someone who asks for it.
          if (named) throw error;
          return [];
        }
      },
      open: async (options, buffers) => openStream(await loadJack(), options, buffers),
    },
  },
  midiSystems: { jack: async (device) => jackPorts(await loadJack(), device) },
});
