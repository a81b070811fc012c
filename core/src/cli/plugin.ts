import { Command, Option } from 'commander';
import { TEMPLATES } from './plugin/naming.js';

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export default async function plugin(argv: readonly string[]): Promise<number> {
  let exitCode = 0;
  const program = new Command('periphon plugin').description('Create, test and list plugins.');

  program
    .command('new')
    .summary('start a plugin package')
    .description(
      'Write a TypeScript package with working code, a test and an example show. ' +
        'The folder periphon-panner-foo provides panner.foo.',
    )
    .argument('<folder>', 'a new or empty folder')
    .addOption(
      new Option(
        '-t, --template <kind>',
        'a panner of gains, of delays too or of samples, a transform, or hooks only ' +
          "(default: gain, unless the package's name says otherwise)",
      ).choices(TEMPLATES),
    )
    .option('--name <package>', "the package's name (default: the folder's)")
    .action(async (folder, options) => {
      await (await import('./plugin/new.js')).createPlugin(folder, options);
    });

  program
    .command('test')
    .summary('run the conformance kit on a plugin')
    .description(
      "Sweep a plugin's patches over directions, layouts and parameter ranges, measure their " +
        'cost, and draw each panner. Exits 1 if a check fails.',
    )
    .argument('[plugin]', 'its folder or file, or the name of an installed package or patch', '.')
    .option('--patch <name>', 'test only this patch')
    .option('--args <words>', 'the arguments, as on a patch line')
    .option('--msg <line>', 'a message to send first; may be repeated', repeated)
    .option('--layout <layout>', 'a preset or a layout file; may be repeated', repeated)
    .option('-o, --out <folder>', 'where to draw the plots (default: conformance/ in the plugin)')
    .option('--no-plots', 'draw nothing')
    .option('--json', 'print the report as JSON')
    .action(async (target, options) => {
      exitCode = await (await import('./plugin/test.js')).runKit(target, options);
    });

  program
    .command('list')
    .summary('show every patch that is installed')
    .description(
      'Show each patch with its package, version, arguments, messages and parameters. ' +
        'Exits 1 if a plugin is broken.',
    )
    .argument('[show]', "a show's folder, to include its own plugins", '.')
    .option('--json', 'print the list as JSON')
    .action(async (show, options) => {
      exitCode = await (await import('./plugin/list.js')).listPlugins(show, options);
    });

  program
    .command('codegen')
    .summary('write parameter indices as TypeScript, Rust and C')
    .description(
      'Write a constant for the index of each parameter. Unless files are named, it writes ' +
        'params.ts, params.rs and bbx_params.h.',
    )
    .argument('[source]', 'a parameters.json, or a plugin that declares them in code', '.')
    .option('--patch <name>', 'which patch, if the plugin has several')
    .option('-o, --out <folder>', 'where to write all three (default: beside the source)')
    .option('--ts <file>', 'write TypeScript here')
    .option('--rust <file>', 'write Rust here')
    .option('--c <file>', 'write the C header here')
    .action(async (source, options) => {
      await (await import('./plugin/codegen.js')).generateCode(source, options);
    });

  program
    .command('build')
    .summary("compile a plugin's src/ into dist/")
    .description("Compile a plugin's src/ into dist/, which it replaces. Types are not checked.")
    .argument('[folder]', "the plugin's folder", '.')
    .action(async (folder) => (await import('./plugin/build.js')).buildPlugin(folder));

  await program.parseAsync(argv, { from: 'user' });
  return exitCode;
}
