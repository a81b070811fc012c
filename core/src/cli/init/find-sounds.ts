import fs from 'node:fs';
import path from 'node:path';
import { claimsOf, type PluginSet } from '../../io/plugin-set.js';
import { systemReason } from '../../io/sound/byte-file.js';
import { openSoundFile } from '../../io/sound/reader.js';
import { toProblem, UserError, type NewSound, type Problem } from '../../sdk/index.js';

/** Any rate would do, since only a duration is kept. */
const RATE = 48000;
/** This much of each end is decoded, so that a file whose header alone is sound is found out. */
const TRIED_FRAMES = 256;
/** Hidden files, and what macOS and Windows leave in folders and archives. */
export const LITTER = /^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/i;

export interface FoundSounds {
  /** Their names count from the folder that was searched. */
  readonly sounds: NewSound[];
  /** Files that are named as sounds and cannot be played, and folders that cannot be read. */
  readonly problems: Problem[];
  readonly others: string[];
}

// A fixed language, so that a folder gives the same cue numbers on every machine.
const collator = new Intl.Collator('en', { numeric: true });

/** As a file manager lists them. Extensions come last, so `rain.wav` is before `rain 2.wav`. */
export function naturalOrder(a: string, b: string): number {
  const stem = (name: string): string => name.replace(/\.[a-z]\w{1,3}$/i, '');
  return collator.compare(stem(a), stem(b)) || collator.compare(a, b) || (a < b ? -1 : 1);
}

/** The files at any depth. `seen` holds the real paths of folders to pass over, so links cannot loop. */
function filesIn(root: string, name: string, seen: Set<string>, problems: Problem[]): string[] {
  try {
    const entry = path.join(root, name);
    const stats = fs.statSync(entry);
    if (!stats.isDirectory()) return stats.isFile() ? [name] : [];
    const real = fs.realpathSync(entry);
    if (seen.has(real)) return [];
    seen.add(real);
    const names = fs.readdirSync(entry).filter((child) => !LITTER.test(child));
    return names
      .sort(naturalOrder)
      .flatMap((child) => filesIn(root, path.posix.join(name, child), seen, problems));
  } catch (error) {
    problems.push({ message: `cannot read ${name || root}: ${systemReason(error)}` });
    return [];
  }
}

async function measure(root: string, file: string, plugins: PluginSet): Promise<NewSound> {
  const sound = await openSoundFile(path.join(root, file), file, RATE, { plugins });
  try {
    const { channels, frames } = sound;
    for (const position of [0, Math.max(0, frames - TRIED_FRAMES)])
      await sound.read(0, position, new Float32Array(TRIED_FRAMES));
    return { file, channels, duration: frames / RATE };
  } finally {
    await sound.close();
  }
}

/** Tells sounds by their content. A `show` folder that lies below `root` is left out. */
export async function findSounds(
  root: string,
  show: string,
  plugins: PluginSet,
): Promise<FoundSounds> {
  if (!fs.existsSync(root) || !fs.statSync(root).isDirectory()) {
    throw new UserError(
      fs.existsSync(root) ? `${root} is not a folder` : `cannot find the folder ${root}`,
      'Give --from the folder that holds the sound files.',
    );
  }
  const found: FoundSounds = { sounds: [], problems: [], others: [] };
  const passed = new Set(fs.existsSync(show) ? [fs.realpathSync(show)] : []);
  passed.delete(fs.realpathSync(root));
  const extensions = plugins.packages.flatMap((one) => claimsOf(one, 'decoders') ?? []);
  for (const file of filesIn(root, '', passed, found.problems)) {
    try {
      found.sounds.push(await measure(root, file, plugins));
    } catch (error) {
      if (!extensions.includes(path.extname(file).toLowerCase())) found.others.push(file);
      else found.problems.push(toProblem(error));
    }
  }
  return found;
}
