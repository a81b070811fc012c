import { definePlugin } from 'periphon/sdk';
import { loadAddon } from './addon.js';
import { openCard } from './card-stream.js';
import { listCards } from './cards.js';

export default definePlugin({
  name: 'device-naudiodon',
  contract: 1,
  drivers: {
    naudiodon: {
      list: () => listCards(loadAddon()),
      open: (options, buffers) => openCard(loadAddon(), options, buffers),
    },
  },
});
