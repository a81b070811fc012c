import path from 'node:path';
import { Command } from 'commander';
import { PluginRegistry } from '../kernel/registry.js';
import { formatProblem, UserError } from '../sdk/index.js';
import { refuseExisting, shown, writeText } from '../show/new-files.js';
import { SHOW_FILES } from '../show/show.js';
import { findSounds } from './init/find-sounds.js';
import { copySounds, placeSounds, SOUNDS_FOLDER, type PlacedSounds } from './init/place-sounds.js';
import { FOR_SOUNDS, HELLO } from './init/templates.js';
import { filesOf } from './init/write-show.js';

const MOST_LISTED = 8;

const count = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? '' : 's'}`;

/** Says what it leaves out. */
async function gather(from: string, show: string, plugins: PluginRegistry): Promise<PlacedSounds> {
  const { sounds, problems, others } = await findSounds(from, show, plugins);
  for (const problem of problems)
    console.error(formatProblem({ ...problem, message: `left out: ${problem.message}` }));
  if (others.length > 0) {
    const more = others.length > MOST_LISTED ? ` and ${others.length - MOST_LISTED} more` : '';
    console.log(`Not sounds: ${others.slice(0, MOST_LISTED).join(', ')}${more}`);
  }
  if (sounds.length > 0) return placeSounds(sounds, from, show);
  throw new UserError(
    `${from} holds no sound that can be played, so nothing was written`,
    'Give --from a folder of WAV, AIFF, FLAC, MP3 or other sound files.',
  );
}

export default async function init(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon init')
    .description('Write a small stereo show to start from. It replaces nothing.')
    .argument('[folder]', 'where to put it', '.')
    .option('--from <folder>', 'copy in the sounds of this folder, and write a cue for each')
    .parse(argv, { from: 'user' });
  const [folder] = command.processedArgs as string[];
  const { from } = command.opts<{ from?: string }>();
  const fix = 'Name a new folder: periphon init <folder>';
  const inShow = (names: Iterable<string>): string[] =>
    [...names].map((name) => path.join(folder, name));
  // Before the sounds are read, which may take a while.
  refuseExisting(inShow(SHOW_FILES), fix);

  const plugins = new PluginRegistry({ folder: path.resolve(folder), plugins: [] });
  const { sounds, copies } =
    from === undefined ? { sounds: [], copies: [] } : await gather(from, folder, plugins);
  const files = await filesOf(from === undefined ? HELLO : FOR_SOUNDS, sounds, plugins);
  refuseExisting([...inShow(files.keys()), ...copies.map(({ to }) => to)], fix);
  copySounds(copies);
  if (copies.length > 0)
    console.log(
      `Copied ${count(copies.length, 'sound')} to ${shown(path.join(folder, SOUNDS_FOLDER))}`,
    );
  else if (sounds.length > 0) console.log(`Found ${count(sounds.length, 'sound')} in the show`);
  for (const [name, text] of files) {
    writeText(path.join(folder, name), text);
    console.log(`Wrote ${shown(path.join(folder, name))}`);
  }

  const show = /^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`;
  const last =
    from === undefined
      ? `periphon render ${show} --out hello.wav --duration 8`
      : "Then open the console's address in a browser, and press Go.";
  console.log(`\nNext:\n  periphon check ${show}\n  periphon run ${show}\n  ${last}`);
  return 0;
}
