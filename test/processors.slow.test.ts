import path from 'node:path';
import { assertConforms } from 'periphon/testing';
import { it } from 'vitest';
import { noise } from './support/blocks.js';
import { ROOT, tempFolder, wavBytes } from './support/show.js';

it('convolve passes the kit with a response that uses every size of partition', () => {
  const folder = tempFolder({ 'room.wav': wavBytes([noise(0.5).map((x) => x / 100)]) });
  return assertConforms(path.join(ROOT, 'plugins/insert-convolve'), {
    args: [path.join(folder, 'room.wav')],
    layouts: ['stereo'],
  });
});
