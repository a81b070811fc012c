import { definePlugin } from 'periphon/sdk';
import { openFlac } from './flac.js';

export default definePlugin({
  name: 'decoder-flac',
  contract: 1,
  decoders: [
    {
      name: 'FLAC',
      extensions: ['.flac'],
      recognises: (opening) => opening.startsWith('fLaC'),
      open: openFlac,
    },
  ],
});
