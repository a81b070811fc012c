import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));
const live = 'test/**/*.live.test.ts';
const slow = '{core/src,plugins/*/src,test}/**/*.slow.test.ts';
const samples = 'test/samples/*.test.ts';
// Node reads these certificates at each of many hundred starts, and only the slow suite uses TLS.
const env = { NODE_EXTRA_CA_CERTS: '' };
const project = (test) => ({
  // tsconfig.json says the same, but leaves the tests out.
  oxc: { decorator: { legacy: true } },
  resolve: {
    alias: {
      'periphon-control-midi/service': source('plugins/control-midi/src/service/index.ts'),
      'periphon-cues/service': source('plugins/cues/src/service/index.ts'),
      'periphon-insert-dynamics/blocks': source('plugins/insert-dynamics/src/blocks.ts'),
      'periphon-timecode/service': source('plugins/timecode/src/service/index.ts'),
      'periphon/sdk': source('core/src/sdk/index.ts'),
      'periphon/testing': source('core/src/testing/index.ts'),
    },
  },
  test: { testTimeout: 180_000, hookTimeout: 180_000, ...test },
});

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter()],
    projects: [
      project({
        name: 'offline',
        env,
        include: ['{core/src,plugins/*/src,plugins/*/web,test}/**/*.test.ts'],
        exclude: [live, slow, samples, '**/node_modules/**'],
        maxWorkers: '100%',
        sequence: { groupOrder: 0 },
      }),
      // These play in real time, and spend most of it waiting.
      project({ name: 'live', env, include: [live], maxWorkers: 4, sequence: { groupOrder: 1 } }),
      // These install packages or need steady timing, so each gets the machine to itself.
      project({ name: 'slow', include: [slow], maxWorkers: 1, sequence: { groupOrder: 2 } }),
      project({ name: 'samples', include: [samples], sequence: { groupOrder: 3 } }),
    ],
  },
});
