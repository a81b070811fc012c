import { definePlugin, provide } from 'periphon/sdk';
import { createTimecode, CUES, MIDI } from './create-timecode.js';
import { TIMECODE } from './service/index.js';

export default definePlugin({
  name: 'timecode',
  contract: 1,
  requires: [CUES, MIDI],
  provides: [provide(TIMECODE, createTimecode)],
});
