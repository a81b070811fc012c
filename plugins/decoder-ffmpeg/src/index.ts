import { definePlugin } from 'periphon/sdk';
import { openWithFfmpeg } from './sound.js';

export default definePlugin({
  name: 'decoder-ffmpeg',
  contract: 1,
  decoders: [
    {
      name: 'ffmpeg',
      // prettier-ignore
      extensions: [
        '.m4a', '.m4b', '.mp4', '.mov', '.aac', '.ac3', '.eac3', '.wma', '.wv', '.mka', '.mkv', '.webm',
      ],
      fallback: true,
      // Text is no sound, and ffmpeg would take some for a list of other files to open.
      recognises: (opening) => !/^[\t\n\r -~]*$/.test(opening) || /^(NIST_1A|PVF1)/.test(opening),
      open: openWithFfmpeg,
    },
  ],
});
