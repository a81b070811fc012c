import { definePlugin } from 'periphon/sdk';
import { openOgg } from './ogg.js';
import { OPUS } from './opus.js';
import { VORBIS } from './vorbis.js';

export default definePlugin({
  name: 'decoder-ogg',
  contract: 1,
  decoders: [
    {
      name: 'Ogg Vorbis',
      extensions: ['.ogg', '.oga'],
      recognises: (opening) => /^OggS.{25}vorbis/s.test(opening),
      open: (file) => openOgg(file, VORBIS),
    },
    {
      name: 'Opus',
      extensions: ['.opus'],
      recognises: (opening) => /^OggS.{24,25}OpusHead/s.test(opening),
      open: (file) => openOgg(file, OPUS),
    },
  ],
});
