import { existsSync } from 'node:fs';
import path from 'node:path';
import { definePlugin, parseParameters, signalBlock, UserError } from 'periphon/sdk';
import type { Atom, Parameters, ShowFiles } from 'periphon/sdk';
import { NativeBlock } from './block.js';

const USAGE = '<library> [parameters.json]';
const EXTENSION =
  process.platform === 'win32' ? '.dll' : process.platform === 'darwin' ? '.dylib' : '.so';

/** A name with no extension takes this platform's, so that one show can carry several builds. */
function findLibrary(args: readonly Atom[], files: ShowFiles): string {
  if (args.length < 1 || args.length > 2) {
    throw new UserError(
      args.length === 0 ? 'native needs a library' : 'native takes at most two arguments',
      `Write: patch = native ${USAGE}. Put a name with spaces in double quotes.`,
    );
  }
  const name = String(args[0]);
  return files.resolve(path.extname(name) ? name : name + EXTENSION);
}

function readParameters(args: readonly Atom[], files: ShowFiles): Parameters {
  const beside = path.join(path.dirname(findLibrary(args, files)), 'parameters.json');
  if (args.length === 1 && !existsSync(beside)) return {};
  const file = args.length === 1 ? beside : files.resolve(String(args[1]));
  return parseParameters(files.readText(file), files.label(file));
}

export default definePlugin({
  name: 'native',
  contract: 1,
  patches: {
    native: signalBlock({
      description: 'A shared library that exports the bbx_graph C interface',
      usage: USAGE,
      role: 'either',
      configOnly: true,
      parametersFor: readParameters,
      messages: {
        midi: {
          usage: '<status> <data> [data]',
          description: 'A MIDI channel message, as bytes',
          timed: true,
        },
      },
      // What a library does with a position is its own affair, and there is none to test by default.
      conformance: { args: [], power: false, symmetry: false, direction: false },
      create(context) {
        const { args, files } = context;
        return new NativeBlock(findLibrary(args, files), readParameters(args, files), context);
      },
    }),
  },
});
