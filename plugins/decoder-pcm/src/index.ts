import { definePlugin } from 'periphon/sdk';
import { openAiff } from './aiff.js';
import { openAu } from './au.js';
import { openCaf } from './caf.js';
import { openWav } from './wav.js';

export default definePlugin({
  name: 'decoder-pcm',
  contract: 1,
  decoders: [
    {
      name: 'WAV',
      extensions: ['.wav', '.wave', '.bwf', '.rf64', '.amb', '.w64'],
      recognises: (opening) => /^((RIFF|RIFX|RF64|BW64).{4}WAVE|riff.{20}wave)/s.test(opening),
      open: openWav,
    },
    {
      name: 'AIFF',
      extensions: ['.aif', '.aiff', '.aifc'],
      recognises: (opening) => /^FORM.{4}AIF[FC]/s.test(opening),
      open: openAiff,
    },
    {
      name: 'CAF',
      extensions: ['.caf'],
      recognises: (opening) => opening.startsWith('caff'),
      open: openCaf,
    },
    {
      name: 'AU',
      extensions: ['.au', '.snd'],
      recognises: (opening) => /^(\.snd|dns\.|\0ds\.)/.test(opening),
      open: openAu,
    },
  ],
});
