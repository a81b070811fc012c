import fs from 'node:fs';
import path from 'node:path';
import { foldName, UserError, type NewSound } from '../../sdk/index.js';
import { makeFolder, writing } from '../../show/new-files.js';
import { isInsideShow } from '../../show/show-files.js';

export const SOUNDS_FOLDER = 'sounds';

/** A config reads a backslash as a slash, and Windows allows none of these in a name. */
const UNPORTABLE = /[\\<>:"|?*\p{Cc}]|[ .](?=\/|$)/gu;

export interface Copy {
  readonly from: string;
  readonly to: string;
}

export interface PlacedSounds {
  /** Their names count from the show folder. */
  readonly sounds: readonly NewSound[];
  readonly copies: readonly Copy[];
}

/** Names that any system can hold, and tell apart. */
function portableNames(files: readonly string[]): string[] {
  const taken = new Set<string>();
  return files.map((file) => {
    const wanted = file.replace(UNPORTABLE, '_');
    const { dir, name, ext } = path.posix.parse(wanted);
    let free = wanted;
    for (let number = 2; taken.has(foldName(free)); number++)
      free = path.posix.join(dir, `${name}-${number}${ext}`);
    taken.add(foldName(free));
    return free;
  });
}

/** Sounds that lie inside the show stay where they are. The rest are copied in, so it can travel. */
export function placeSounds(found: readonly NewSound[], root: string, show: string): PlacedSounds {
  const [source, target] = [path.resolve(root), path.resolve(show)];
  if (fs.existsSync(target) && isInsideShow(target, source)) {
    const unusable = found.find(({ file }) => file.includes('\\'));
    if (unusable)
      throw new UserError(`a config cannot name ${unusable.file}`, 'Rename it without the "\\".');
    const inside = path.relative(fs.realpathSync(target), fs.realpathSync(source)).split(path.sep);
    const sounds = found.map((one) => ({ ...one, file: path.posix.join(...inside, one.file) }));
    return { sounds, copies: [] };
  }
  const names = portableNames(found.map(({ file }) => `${SOUNDS_FOLDER}/${file}`));
  return {
    sounds: found.map((one, i) => ({ ...one, file: names[i] })),
    copies: found.map(({ file }, i) => ({
      from: path.join(source, file),
      to: path.join(target, names[i]),
    })),
  };
}

/** All or none, so that the command can be given again once there is room. */
export function copySounds(copies: readonly Copy[]): void {
  const made: string[] = [];
  try {
    for (const { from, to } of copies) {
      writing(to, () => {
        makeFolder(path.dirname(to));
        fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
      });
      made.push(to);
    }
  } catch (error) {
    for (const file of made) fs.rmSync(file, { force: true });
    throw error;
  }
}
