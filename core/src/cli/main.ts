import { pathToFileURL } from 'node:url';
import { problemsOf } from '../sdk/problems.js';
import { builtFile, HOST_VERSION } from '../kernel/host-package.js';
import { PluginRegistry } from '../kernel/registry.js';
import { didYouMean, formatProblem, isUserError, UserError, type Command } from '../sdk/index.js';
import { commandTools } from './command-tools.js';

/** Each is a file beside this one and an entry in package.json, imported only when it is asked for. */
const COMMANDS = new Map([
  ['run', 'play a show on a sound device'],
  ['render', 'play a show into a WAV file'],
  ['check', 'validate a show and print its signal path'],
  ['init', 'start a new show'],
  ['demo', 'play the demo show'],
  ['devices', 'list the sound devices'],
  ['convert', "write a show's configs as YAML"],
  ['history', "list and restore earlier versions of a show's files"],
  ['layout', 'print, draw, convert or walk a speaker layout'],
  ['plugin', 'create, test and list plugins'],
]);

const installed = (): PluginRegistry => new PluginRegistry({ folder: process.cwd(), plugins: [] });

function help(): string {
  const lines = [...COMMANDS, ...installed().commandHelp()].map(
    ([name, job]) => `  ${name.padEnd(9)} ${job}`,
  );
  return `Usage: periphon <command> [options]\n\nCommands:\n${lines.join('\n')}\n\n\`periphon <command> --help\` gives a command's options.`;
}

async function findCommand(name: string): Promise<Command> {
  if (COMMANDS.has(name)) {
    const file = pathToFileURL(builtFile(`cli/${name}.js`));
    return ((await import(file.href)) as { default: Command }).default;
  }
  const registry = installed();
  const command = await registry.findCommand(name);
  if (command) return (argv) => command(argv, commandTools);
  const names = [...COMMANDS.keys(), ...registry.commandHelp().keys()];
  throw new UserError(
    `periphon has no command "${name}"`,
    `${didYouMean(name, names)}\`periphon --help\` lists them.`,
  );
}

async function main([name, ...rest]: readonly (string | undefined)[]): Promise<number> {
  if (name === 'help' && rest[0]) return main([rest[0], '--help']);
  if (name === undefined || ['help', '--help', '-h'].includes(name)) console.log(help());
  else if (['--version', '-V', '-v'].includes(name)) console.log(HOST_VERSION);
  else return (await findCommand(name))(rest as string[]);
  return 0;
}

// A reader that has gone away, as in `periphon ... | head`, must not stop a show.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (process.env.PERIPHON_DEBUG) console.error(error);
  for (const problem of problemsOf(error)) console.error(formatProblem(problem));
  if (!isUserError(error)) console.error('  PERIPHON_DEBUG=1 shows where this happened.');
  process.exitCode = 1;
}
