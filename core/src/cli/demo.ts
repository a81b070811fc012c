import path from 'node:path';
import { Command } from 'commander';
import { findDevice, NO_DEVICE, NONE_FOUND, type ListedDevice } from '../io/device/index.js';
import { HOST_FOLDER } from '../kernel/host-package.js';
import { Log } from '../io/log.js';
import { toProblem } from '../sdk/index.js';
import type { ShowConfig } from '../show/model.js';
import { openShow, portOffsetOption } from './open-show.js';
import { playShow } from './run.js';

const DEMO = path.join(HOST_FOLDER, 'configs', 'demo');

async function findCard(
  show: ShowConfig,
  name: string | undefined,
  log: Log,
): Promise<ListedDevice | undefined> {
  if (name === NO_DEVICE) return undefined;
  try {
    return (await findDevice(show, { name, outputs: 2, inputs: 0 })).info;
  } catch (error) {
    if (name !== undefined) throw error;
    const { message, fix } = toProblem(error);
    log.info(
      fix?.startsWith(NONE_FOUND)
        ? 'No sound card was found.'
        : `No sound card can be used: ${message}.`,
    );
    return undefined;
  }
}

export default async function demo(argv: readonly string[]): Promise<number> {
  const options = new Command('periphon demo')
    .description('Play the demo: on eight speakers if the device has them, else for headphones.')
    .option('--device <name>', "by default the system's")
    .addOption(portOffsetOption())
    .parse([...argv], { from: 'user' })
    .opts<{ device?: string; portOffset?: number }>();
  const log = new Log();
  const show = openShow(DEMO, log);
  if (!show || log.counts.error > 0) return 1;
  const device = await findCard(show, options.device, log);
  const headphones =
    device !== undefined && (device.assuredOutputs ?? device.outputs) < show.outputs.length;
  const live = { ...options, device: device?.name ?? NO_DEVICE, headphones, state: false as const };
  return playShow(show, log, live, () => {
    const folder = path.relative(process.cwd(), DEMO) || '.';
    // Under `npm start` the command is not on the PATH.
    const program = process.env.npm_command ? 'npx periphon' : 'periphon';
    const render = `${program} render ${/\s/.test(folder) ? `"${folder}"` : folder} --headphones --duration 32 --out demo.wav`;
    const hearing = headphones
      ? 'Put on headphones to hear the music box circle you in a hall, and a plane fly by.'
      : 'The music box is circling the speakers in a hall, and a plane flies by.';
    log.info(
      `\n${device ? hearing : `The demo is running silently on the timer clock. To hear it, render it to a file:\n  ${render}`}`,
    );
    // Said again, since it lies among the lines of eight other ports.
    const url = log.recent.flatMap(({ message }) => /http:\/\/\S+/.exec(message) ?? []).at(0);
    if (url) log.info(`\nTo watch and move the sources, open the console:\n  ${url}`);
    log.info('\nCtrl-C stops.');
  });
}
