import fs from 'node:fs';
import path from 'node:path';
import { refuseExisting, shown, writeText } from '../../show/new-files.js';
import { discoverPlugins } from '../../kernel/discovery.js';
import { CORE_FOLDER, HOST_VERSION } from '../../kernel/host-package.js';
import { UserError } from '../../sdk/index.js';
import { buildPlugin, filesIn } from './build.js';
import { namesFor, type Names, type NewOptions, type Template } from './naming.js';

const TEMPLATE_FOLDER = path.join(CORE_FOLDER, 'templates');

const DESCRIPTIONS: Readonly<Record<Template, string>> = {
  gain: 'A panner for Periphon that follows any speaker layout',
  delay: 'A panner for Periphon that pans by level and delay',
  signal: 'A panner for Periphon that pans by level and tone',
  transform: 'A transform for Periphon that softens high frequencies',
  hooks: 'An extension for Periphon that dims the show on a message',
};

function packageJson({ template, package: name, patch }: Names): object {
  const periphon = 'node scripts/periphon.js';
  const score = template === 'hooks' ? ' --score example/score.txt' : '';
  return {
    name,
    version: '0.1.0',
    description: DESCRIPTIONS[template],
    keywords: ['periphon-plugin'],
    license: 'MIT',
    type: 'module',
    exports: './dist/index.js',
    files: ['dist', '!dist/**/*.test.js', 'example'],
    engines: { node: '>=20.6' },
    periphon: patch ? { patches: [patch] } : { hooks: true },
    scripts: {
      build: `${periphon} plugin build`,
      prepare: `${periphon} plugin build`,
      test: `${periphon} plugin build && tsc --noEmit && vitest run`,
      report: `${periphon} plugin test`,
      render: `${periphon} render example --out example.wav --duration 4${score}`,
      prepublishOnly: 'npm test',
    },
    // Optional, so that npm never fetches a second host.
    peerDependencies: { periphon: `>=${HOST_VERSION}` },
    peerDependenciesMeta: { periphon: { optional: true } },
    devDependencies: { '@types/node': '^20.19.0', typescript: '~6.0.0', vitest: '~4.1.0' },
    ...(name.startsWith('@') && { publishConfig: { access: 'public' } }),
  };
}

/** The files that all templates share, then the template's own over them. */
function filesFor(names: Names): Map<string, string> {
  const texts = new Map<string, string>();
  for (const layer of ['common', names.template].map((name) => path.join(TEMPLATE_FOLDER, name))) {
    for (const name of filesIn(layer)) {
      // npm leaves a .gitignore out of the host's own package, so the template's has no dot.
      const target = name === 'gitignore' ? '.gitignore' : name;
      texts.set(target, fs.readFileSync(path.join(layer, name), 'utf8'));
    }
  }
  const words: Record<string, string | undefined> = {
    'my-package': names.package,
    'my-name': names.plugin,
    'my.patch': names.patch,
    'my-description': `${DESCRIPTIONS[names.template]}.`,
  };
  const fill = (text: string): string =>
    text.replace(/my[-.][a-z]+/g, (word) => words[word] ?? word);
  words['my-usage'] = fill(texts.get('usage.md') ?? '').trim();
  texts.delete('usage.md');
  return new Map([
    ['package.json', `${JSON.stringify(packageJson(names), null, 2)}\n`],
    ...[...texts].map(([name, text]) => [name, fill(text)] as const),
  ]);
}

export async function createPlugin(given: string, options: NewOptions): Promise<void> {
  const folder = path.resolve(given);
  const names = namesFor(folder, options);
  const rival = discoverPlugins().find(
    ({ name, manifest }) =>
      name !== names.package && names.patch && manifest?.patches?.includes?.(names.patch),
  );
  if (rival) {
    throw new UserError(
      `${names.patch} is already provided by ${rival.name}`,
      `Choose another name, or use --name ${rival.name} to stand in for that package.`,
    );
  }
  const files = filesFor(names);
  refuseExisting(
    [...files.keys(), 'dist'].map((name) => path.join(folder, name)),
    'Name a new or empty folder.',
  );
  for (const [name, text] of files) writeText(path.join(folder, name), text);
  await buildPlugin(folder);

  const place = shown(folder);
  const provides = names.patch ?? 'hooks';
  console.log(`Wrote ${names.package}, which provides ${provides}. Its code is in src/index.ts.

Next:
  cd ${/^[\w./\\:@-]+$/.test(place) ? place : `"${place}"`}
  periphon run example --watch    hear it, and each change that you save
  periphon plugin test            check it
  npm install && npm test         check its types, and run its tests
  npm publish                     share it; \`npm pack\` makes a tarball instead`);
}
