import { Command } from 'commander';
import { findDrivers, formatDevices, listDevices, NO_DEVICE } from '../io/device/index.js';
import { NONE_FOUND, type ListedDevice } from '../io/device/index.js';
import { formatProblem, toProblem, type Problem } from '../sdk/index.js';
import { ProblemsError } from '../sdk/problems.js';
import { registryFor } from './plugin/installed.js';
import { print } from './print.js';

function report(devices: readonly ListedDevice[]): string {
  if (devices.length === 0) {
    return (
      `${NONE_FOUND}\n` +
      `\`periphon render\` and \`periphon run --device ${NO_DEVICE}\` work without one.`
    );
  }
  return (
    `Sound devices:\n${formatDevices(devices)}\n\n` +
    'Play through one with `periphon run <show> --device <name>`. A part of the name will do.'
  );
}

/** `failures` are of drivers that were asked, and `problems` of plugins that could not be. */
export async function allDevices(
  folder: string,
): Promise<{ devices: ListedDevice[]; failures: Problem[]; problems: readonly Problem[] }> {
  const drivers = await findDrivers(registryFor(folder).packages);
  const answers = await Promise.allSettled(drivers.all.map((one) => listDevices(drivers, one)));
  const devices = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  const failures = answers.flatMap((answer) =>
    answer.status === 'rejected' ? [toProblem(answer.reason)] : [],
  );
  return { devices, failures, problems: drivers.problems };
}

export default async function devices(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon devices')
    .description("List every driver's sound devices, with their channels and sample rates.")
    .argument('[show]', 'a show whose plugins may add drivers', '.')
    .option('--json', 'print the list as JSON')
    .parse(argv, { from: 'user' });
  const listed = await allDevices(command.processedArgs[0] as string);
  const { devices: found, failures } = listed;
  const problems = [...failures, ...listed.problems];
  if (failures.length > 0 && found.length === 0) throw new ProblemsError(problems);
  for (const problem of problems) console.error(formatProblem(problem, 'warning: '));
  print(command.opts().json ? JSON.stringify(found, null, 2) : report(found));
  return 0;
}
