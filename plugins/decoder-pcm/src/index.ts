import { definePlugin } from 'periphon/sdk';
import { openAiff } from './aiff.js';
import { openWav } from './wav.js';

export default definePlugin({
  name: 'decoder-pcm',
  contract: 1,
  decoders: [
    {
      name: 'WAV',
      extensions: ['.wav', '.wave', '.bwf', '.rf64', '.amb'],
      recognises: (opening) => /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(opening),
      open: openWav,
    },
    {
      name: 'AIFF',
      extensions: ['.aif', '.aiff', '.aifc'],
      recognises: (opening) => /^FORM.{4}AIF[FC]/s.test(opening),
      open: openAiff,
    },
  ],
});
