import { Command } from 'commander';
import { listAllDevices } from '../io/device/all.js';
import { formatDevices, NO_DEVICE } from '../io/device/index.js';
import { NONE_FOUND, type ListedDevice } from '../io/device/index.js';
import { listMidiPorts } from '../io/midi/systems.js';
import { formatProblem, printable, type MidiPortNames } from '../sdk/index.js';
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

function reportMidi({ inputs, outputs }: MidiPortNames): string {
  const line = (key: string) => (name: string) => `  ${key} = ${printable(JSON.stringify(name))}`;
  const lines = [...inputs.map(line('In')), ...outputs.map(line('Out'))];
  if (lines.length === 0) return 'No MIDI ports were found.';
  return `MIDI ports, as lines for the config's Midi section:\n${lines.join('\n')}`;
}

export const allDevices = (folder: string): ReturnType<typeof listAllDevices> =>
  listAllDevices(registryFor(folder).packages);

export default async function devices(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon devices')
    .description(
      "List every driver's sound devices, with their channels and sample rates, and the MIDI ports.",
    )
    .argument('[show]', 'a show whose plugins may add drivers', '.')
    .option('--json', 'print the list as JSON')
    .option('--midi', 'list only the MIDI ports')
    .parse(argv, { from: 'user' });
  const folder = command.processedArgs[0] as string;
  const { json, midi } = command.opts<{ json?: boolean; midi?: boolean }>();
  const ports = json && !midi ? undefined : listMidiPorts(registryFor(folder).packages);
  if (midi && ports) {
    console.log(json ? JSON.stringify(await ports, null, 2) : reportMidi(await ports));
    return 0;
  }
  const listed = await allDevices(folder);
  const { devices: found, failures } = listed;
  const problems = [...failures, ...listed.problems];
  if (failures.length > 0 && found.length === 0) throw new ProblemsError(problems);
  for (const problem of problems) console.error(formatProblem(problem, 'warning: '));
  print(ports ? `${report(found)}\n\n${reportMidi(await ports)}` : JSON.stringify(found, null, 2));
  return 0;
}
