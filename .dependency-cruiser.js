// Who may import whom, checked by `npm run lint:imports`. An import of a type counts too.
import fs from 'node:fs';
import { exportsOf } from './scripts/build/entries.js';

/** Each folder of the core may import only from those before it. */
const LAYERS = [
  'sdk',
  'kernel',
  'show',
  'graph',
  'engine',
  'control',
  'io',
  'runtime',
  'app',
  'testing',
  'cli',
];

const publicEntries = fs
  .readdirSync('plugins')
  .map((name) => `plugins/${name}`)
  .filter((plugin) => fs.existsSync(`${plugin}/package.json`))
  .flatMap(exportsOf)
  .map((file) => `^${file}$`);

const rules = [
  ...LAYERS.map((layer, i) => ({
    name: `${layer}-imports-upward`,
    comment: `The core's folders import one way: ${LAYERS.join(' < ')}.`,
    from: { path: `^core/src/${layer}/` },
    to: { path: '^core/src/', pathNot: `^core/src/(${LAYERS.slice(0, i + 1).join('|')})/` },
  })),
  {
    name: 'folder-has-no-layer',
    comment: 'Give a new folder of the core its place in LAYERS.',
    from: { path: '^core/src/', pathNot: `^core/src/(${LAYERS.join('|')})/` },
    to: {},
  },
  {
    name: 'circular-folders',
    comment: 'Move what both folders need into one of them, or into a third.',
    scope: 'folder',
    from: { path: '^(core/src|plugins)/[^/]+$' },
    to: { circular: true },
  },
  {
    name: 'core-imports-plugin',
    comment: "The host finds stock plugins the way it finds a stranger's: through discovery.",
    from: { path: '^core/src/' },
    to: { path: '^plugins/' },
  },
  {
    name: 'plugin-imports-host',
    comment:
      'A plugin imports only periphon/sdk from the host. If it needs more, add it to the SDK.',
    from: { path: '^plugins/' },
    to: { path: '^(core|entry|bin|test)/', pathNot: '^core/src/sdk/index\\.ts$' },
  },
  {
    name: 'plugin-imports-private-file',
    comment: 'Of another plugin, import only what its package.json exports.',
    from: { path: '^plugins/([^/]+)/' },
    to: { path: '^plugins/', pathNot: ['^plugins/$1/', ...publicEntries] },
  },
  {
    name: 'unresolved',
    comment: 'An import that cannot be followed would escape the other rules.',
    from: {},
    to: { couldNotResolve: true },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    // A test may drive its subject from above.
    exclude: { path: '\\.test\\.tsx?$' },
    doNotFollow: { path: '(^|/)(node_modules|dist)/' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
