import { Command } from 'commander';
import { formatDevices, listDevices, NO_DEVICE, type DeviceInfo } from '../io/device/index.js';

function report(devices: readonly DeviceInfo[]): string {
  if (devices.length === 0) {
    return (
      'No sound devices were found. One that another program holds may not show.\n' +
      `\`periphon render\` and \`periphon run --device ${NO_DEVICE}\` work without one.`
    );
  }
  return (
    `Sound devices:\n${formatDevices(devices)}\n\n` +
    'Play through one with `periphon run <show> --device <name>`. A part of the name will do.'
  );
}

export default async function devices(argv: readonly string[]): Promise<number> {
  const { json } = new Command('periphon devices')
    .description('List the sound devices, with their channels and sample rates.')
    .option('--json', 'print the list as JSON')
    .parse(argv, { from: 'user' })
    .opts<{ json?: boolean }>();
  const found = await listDevices();
  console.log(json ? JSON.stringify(found, null, 2) : report(found));
  return 0;
}
