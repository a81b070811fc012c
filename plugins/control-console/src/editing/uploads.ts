import { createHash, randomUUID } from 'node:crypto';
import { constants, createReadStream, createWriteStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { toProblem, UserError, type Host } from 'periphon/sdk';
import { formatBytes, type Uploaded } from '../protocol.js';
import type { Kind } from './upload-kinds.js';

/** An upload waits here, out of the show's sight, until it has been checked. */
const WAITING = '.periphon/uploads';
/** Milliseconds since it last grew. */
const ABANDONED = 3600_000;
/** Most file systems stop at 255, and a number may be added. */
const LONGEST_STEM_BYTES = 200;

/** A name that is one plain file on every system that the show may be copied to. */
export function safeName(given: string): { stem: string; extension: string } {
  const name = given.normalize('NFC').replace(/^.*[/\\]/s, '');
  const extension = path.posix.extname(name);
  const letters = [
    ...name
      .slice(0, name.length - extension.length)
      .slice(0, LONGEST_STEM_BYTES)
      .replace(/[\p{C}<>:"|?*]/gu, '_')
      .replace(/^[.\s]+|[.\s]+$/g, '')
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_'),
  ];
  while (Buffer.byteLength(letters.join('')) > LONGEST_STEM_BYTES) letters.pop();
  return { stem: letters.join('') || 'untitled', extension: extension.toLowerCase() };
}

/** Made if need be. A link on the way might lead out of the show, so each part is looked at. */
async function folderIn(show: string, name: string): Promise<string> {
  const root = await fs.realpath(show);
  let folder = root;
  for (const part of name.split('/')) {
    await fs.mkdir(path.join(folder, part)).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EEXIST') throw error;
    });
    folder = await fs.realpath(path.join(folder, part));
    if (!folder.startsWith(path.join(root, path.sep)))
      throw new UserError(
        `the folder ${name} leads out of the show`,
        'Copy the file there yourself.',
      );
  }
  return folder;
}

/** Removes what a host that was killed in mid-upload left behind. */
async function sweep(folder: string): Promise<void> {
  for (const name of await fs.readdir(folder)) {
    const stats = await fs.lstat(path.join(folder, name)).catch(() => undefined);
    if (stats?.isFile() && Date.now() - stats.mtimeMs > ABANDONED)
      await fs.rm(path.join(folder, name), { force: true });
  }
}

async function digestOf(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function isSame(a: string, b: string): Promise<boolean> {
  const [one, other] = await Promise.all([fs.lstat(a), fs.lstat(b)]);
  return other.isFile() && one.size === other.size && (await digestOf(a)) === (await digestOf(b));
}

/** False if the name is taken. FAT and exFAT have no links, and get a copy. */
async function placeAs(from: string, to: string): Promise<boolean> {
  try {
    await fs.link(from, to).catch(() => fs.copyFile(from, to, constants.COPYFILE_EXCL));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

export interface Upload {
  readonly kind: Kind;
  readonly name: string;
  /** As the request declares it. HTTP holds the body to that. */
  readonly bytes: number;
  readonly body: Readable;
  /** Throws if the sender may not upload. It is asked again at the end, since a long file takes a while. */
  readonly allow: () => void;
}

/** Takes a file into the show, whole or not at all. It replaces nothing. */
export async function receiveUpload(host: Host, upload: Upload): Promise<Uploaded> {
  const { kind, bytes, body, allow } = upload;
  const { stem, extension } = safeName(upload.name);
  const name = `${stem}${extension}`;
  allow();
  if (!kind.extensions.includes(extension))
    throw new UserError(
      `${name} is not a kind of file that can be added here`,
      `Its name must end in one of ${kind.extensions.join(' ')}`,
    );
  if (!(bytes <= kind.limit))
    throw new UserError(
      `${name} is larger than ${formatBytes(kind.limit)}`,
      `Copy it into the show's ${kind.folder} folder yourself.`,
    );

  const waiting = path.join(
    await folderIn(host.show.folder, WAITING),
    `${randomUUID()}${extension}`,
  );
  try {
    await sweep(path.dirname(waiting));
    await pipeline(body, createWriteStream(waiting, { flags: 'wx' }));
    await kind.check(waiting, host).catch((error: unknown) => {
      const { message, fix } = toProblem(error);
      const named = (text: string): string =>
        text.replaceAll(waiting, name).replaceAll(`${WAITING}/${path.basename(waiting)}`, name);
      throw new UserError(named(message), fix && named(fix));
    });
    // The cue that is saved next must not outlast its sound in a power cut.
    const handle = await fs.open(waiting, 'r+');
    await handle.sync().finally(() => handle.close());
    allow();
    const folder = await folderIn(host.show.folder, kind.folder);
    for (let number = 1; ; number++) {
      const candidate = number === 1 ? name : `${stem}-${number}${extension}`;
      const [file, target] = [`${kind.folder}/${candidate}`, path.join(folder, candidate)];
      if (await placeAs(waiting, target))
        return { file, outcome: number === 1 ? 'added' : 'renamed' };
      if (await isSame(waiting, target)) return { file, outcome: 'present' };
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new UserError(
      `cannot save ${name} (${code})`,
      "Check that the show's folder can be written to, and that there is room.",
    );
  } finally {
    await fs.rm(waiting, { force: true });
  }
}
