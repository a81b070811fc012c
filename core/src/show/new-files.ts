import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { UserError } from '../sdk/index.js';
import { labelFor } from './show-files.js';

/** A path as a command should print it. */
export function shown(file: string): string {
  return labelFor(process.cwd(), path.resolve(file));
}

/** Runs `action`, and turns a refusal by the file system into a `UserError`. */
export function writing(file: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new UserError(
      `cannot write ${shown(file)} (${code})`,
      'Check that its folder can be written to, that no file is in its way, and that there is room.',
    );
  }
}

/** Node's own recursive mkdir never returns where a file system answers ENOENT, as /proc does. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  if (path.dirname(folder) !== folder) makeFolder(path.dirname(folder));
  fs.mkdirSync(folder);
}

export function writeText(file: string, text: string | Buffer): void {
  writing(file, () => {
    makeFolder(path.dirname(path.resolve(file)));
    writeFileAtomic.sync(file, text);
  });
}

/** Asked about every file before any is written, so that a refusal leaves nothing half done. */
export function refuseExisting(files: readonly string[], fix: string): void {
  const existing = files.filter((file) => fs.existsSync(file)).map(shown);
  if (existing.length === 0) return;
  const verb = existing.length === 1 ? 'exists' : 'exist';
  throw new UserError(`${existing.join(', ')} ${verb} already, so nothing was written`, fix);
}
