import fs from 'node:fs';
import path from 'node:path';
import { assertConforms } from 'periphon/testing';
import { describe, it } from 'vitest';
import { ROOT } from './support/show.js';

describe('every stock plugin', () => {
  it.concurrent.each(fs.readdirSync(path.join(ROOT, 'plugins')))('passes the kit: %s', (name) =>
    assertConforms(path.join(ROOT, 'plugins', name)),
  );
});
