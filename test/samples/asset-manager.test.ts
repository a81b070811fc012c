import fs from 'node:fs';
import path from 'node:path';
import { describe } from 'vitest';
import { itRunsUnchanged } from '../support/asset-manager.js';
import { needs, SAMPLES } from '../support/needs.js';

needs('samples');

const samples = () =>
  Object.fromEntries(
    ['am_config.txt', 'SampleProject_config.txt'].map((name) => [
      name,
      fs.readFileSync(path.join(SAMPLES, 'samples/asset-manager', name), 'utf8'),
    ]),
  );

describe("Asset Manager's sample show", () => itRunsUnchanged(samples));
