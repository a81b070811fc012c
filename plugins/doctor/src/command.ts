import { Command, InvalidArgumentError } from 'commander';
import { printable, UserError, type CommandTools, type Seconds } from 'periphon/sdk';
import { findingsIn, formatFinding, summary, type Finding } from './finding.js';
import { checkMachine } from './machine-checks.js';
import { measureMachine } from './machine.js';
import { checkDevice, checkDrivers, checkHeadroom, checkPorts } from './show-checks.js';

const LONGEST_TRIAL: Seconds = 3600;

interface Options {
  readonly device?: string;
  readonly portOffset: number;
  readonly trial: Seconds;
  readonly json?: boolean;
}

const within =
  (min: number, max: number) =>
  (text: string): number => {
    const value = Number(text);
    if (text.trim() !== '' && Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };

async function* examine(
  path: string | undefined,
  options: Options,
  tools: CommandTools,
): AsyncGenerator<Finding> {
  const { show, log } = await tools.openShow(path ?? '.');
  yield* checkMachine(await measureMachine(show?.folder ?? '.'));
  // The current folder need not be a show. An error with a place in a file says that it is one.
  if (path !== undefined || log.some(({ origin }) => origin)) yield* findingsIn('show', log);
  if (!show) {
    yield* checkDrivers(await tools.listDevices('.'));
    const message = 'the ports and the headroom need a show: periphon doctor <show>';
    return yield { check: 'show', verdict: 'skipped', message };
  }
  yield* await checkDevice(show, options.device);
  yield* await checkPorts(show, options.portOffset);
  if (options.trial > 0) yield* checkHeadroom(await show.rehearse(options.trial));
}

export async function doctor(argv: readonly string[], tools?: CommandTools): Promise<number> {
  const command = new Command('periphon doctor')
    .description('Look over this machine, and say what to change. It makes no sound.')
    .argument('[show]', 'a show to try on it; by default the current folder, if that is one')
    .option('--device <name>', 'as for `periphon run`')
    .option('--port-offset <n>', 'as for `periphon run`', within(-65535, 65535), 0)
    .option('--trial <seconds>', 'how long to play the show', within(0, LONGEST_TRIAL), 5)
    .option('--json', 'print the findings as JSON')
    .parse(argv, { from: 'user' });
  if (!tools) throw new UserError('this host is too old for the doctor', 'Update Periphon.');
  const options = command.opts<Options>();
  const findings: Finding[] = [];
  for await (const finding of examine(command.args.at(0), options, tools)) {
    findings.push(finding);
    if (!options.json) console.log(printable(formatFinding(finding)));
  }
  console.log(options.json ? JSON.stringify(findings, null, 2) : `\n${summary(findings)}`);
  return findings.some(({ verdict }) => verdict === 'fail') ? 1 : 0;
}
