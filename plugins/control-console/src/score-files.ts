import { open, readdir, stat } from 'node:fs/promises';
import path from 'node:path';

const FOLDERS = ['', 'scores/'];
const MAX_CANDIDATES = 500;
const MAX_LISTED = 50;
/** A time, then an address. */
const SCORE_LINE = /^\s*[\d.]+[ \t]+\//m;

/** When the file was last written, if it opens like a score. */
async function scoreTime(file: string): Promise<number | undefined> {
  const stats = await stat(file);
  if (!stats.isFile()) return undefined;
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read();
    // Without its zeros, UTF-16 reads well enough for this.
    const start = buffer.toString('latin1', 0, bytesRead).replace(/[^\t-~]/g, '');
    return SCORE_LINE.test(start) ? stats.mtimeMs : undefined;
  } finally {
    await handle.close();
  }
}

/** The scores in a show's folder and in its `scores` folder, newest first. */
export async function findScores(show: string): Promise<string[]> {
  const found: { name: string; time: number }[] = [];
  for (const folder of FOLDERS) {
    const names = await readdir(path.join(show, folder)).catch(() => []);
    const candidates = names.filter((name) => /\.(txt|score)$/i.test(name));
    for (const name of candidates.slice(-MAX_CANDIDATES)) {
      const time = await scoreTime(path.join(show, folder, name)).catch(() => undefined);
      if (time !== undefined) found.push({ name: folder + name, time });
    }
  }
  return found
    .sort((a, b) => b.time - a.time)
    .slice(0, MAX_LISTED)
    .map(({ name }) => name);
}
