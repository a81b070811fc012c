import { expect, it } from 'vitest';
import { tempFolder } from '../../../test/support/show.js';
import { findScores } from './score-files.js';

it('tells scores from other text by what they hold', async () => {
  const show = tempFolder({
    'am_config.txt': 'Projects {\n/P = P\n}\n',
    'notes.txt': '1. Switch on the amplifiers\n',
    'matinee.txt': '# Act one\r\n0.5 /go\r\n',
    'wide.TXT': Buffer.from('\ufeff1 /go\n', 'utf16le'),
    'scores/tech.score': '0 /P/source/1/aed 90 0 1\n',
    'folder.txt/inside': '0 /go\n',
  });
  expect((await findScores(show)).sort()).toEqual(['matinee.txt', 'scores/tech.score', 'wide.TXT']);
});
