import { definePlugin } from 'periphon/sdk';
import { headerAt } from './header.js';
import { openMp3 } from './mp3.js';

const EXTENSIONS = ['.mp3', '.mp2', '.mpa'];
/** These may hold MPEG frames, but between bytes of their own. */
const CONTAINERS = /^(RIFF|riff|FORM|caff|OggS|fLaC|.{4}ftyp|.E\xdf\xa3)/s;

export default definePlugin({
  name: 'decoder-mp3',
  contract: 1,
  decoders: [
    {
      name: 'MP3',
      extensions: EXTENSIONS,
      // One that was cut from a stream, or padded by a tagger, does not open with a frame.
      recognises: (opening, extension = '') =>
        headerAt(Buffer.from(opening, 'latin1'), 0) !== undefined ||
        (EXTENSIONS.includes(extension) && !CONTAINERS.test(opening)),
      open: openMp3,
    },
  ],
});
