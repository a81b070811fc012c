import { fileURLToPath } from 'node:url';

// Each build points .periphon/ at the host on this machine.
const host = (name) => fileURLToPath(new URL(`.periphon/${name}.js`, import.meta.url));

export default {
  resolve: { alias: { 'periphon/sdk': host('sdk'), 'periphon/testing': host('testing') } },
  test: { dir: 'src', testTimeout: 120_000 },
};
