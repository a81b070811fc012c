import path from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from './support/show.js';

const ENTRIES = ['sdk', 'testing'].map((name) => path.join(ROOT, 'core/src', name, 'index.ts'));

/** The declarations of each entry point and the files it re-exports, less all that is private. */
function publicApi() {
  const program = ts.createProgram(ENTRIES, {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    removeComments: true,
    noCheck: true,
  });
  const files = ENTRIES.flatMap((entry) => {
    const names = ts.preProcessFile(program.getSourceFile(entry)!.text).importedFiles;
    const exported = names.map(({ fileName }) => path.join(entry, '..', fileName));
    return [entry, ...new Set(exported.map((file) => file.replace(/\.js$/, '.ts')))];
  });
  const sections = files.map((file) => {
    let text = '';
    program.emit(program.getSourceFile(file), (_, declarations) => (text = declarations));
    const name = path.relative(path.join(ROOT, 'core/src'), file).replaceAll(path.sep, '/');
    return `// ${name}\n${text.replace(/^(import |export \{\};| *private ).*\r?\n/gm, '')}`;
  });
  return ['// The public types. After a change that is meant, run `npm run api`.\n', ...sections];
}

it('has the public types of core/public-api.txt (`npm run api` accepts a change)', async () => {
  await expect(publicApi().join('\n')).toMatchFileSnapshot('../core/public-api.txt');
});
