import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));
const live = 'test/**/*.live.test.ts';
const project = (test) => ({
  // tsconfig.json says the same, but leaves the tests out.
  oxc: { decorator: { legacy: true } },
  resolve: {
    alias: {
      'periphon-cues/service': source('plugins/cues/src/service/index.ts'),
      'periphon/sdk': source('core/src/sdk/index.ts'),
      'periphon/testing': source('core/src/testing/index.ts'),
    },
  },
  test: { testTimeout: 120_000, hookTimeout: 120_000, ...test },
});

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter()],
    projects: [
      project({
        name: 'offline',
        include: ['{core/src,plugins/*/src,plugins/*/web,test}/**/*.test.ts'],
        exclude: [live, '**/node_modules/**'],
        maxWorkers: '100%',
        sequence: { groupOrder: 0 },
      }),
      // These play in real time, so each gets the machine to itself.
      project({ name: 'live', include: [live], maxWorkers: 1, sequence: { groupOrder: 1 } }),
    ],
  },
});
