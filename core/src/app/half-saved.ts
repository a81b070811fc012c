import fs from 'node:fs/promises';

/** A copy over a network may stall for a few seconds. */
export const CUT_SHORT_WAIT_MS = 5000;
/** So much of a text's end is enough to tell where in the earlier text it stands. */
const TAIL = 32;
const MOST_BYTES = 16 * 2 ** 20;
const BINARY = /\.(wasm|so|dylib|dll)$/i;

/** `empty` covers a file that is missing. */
export type Shape = 'whole' | 'cut short' | 'empty';

/** Whether `now` looks like a file on its way to being saved over `before`. */
export function shapeOf(before: string, now: string): Shape {
  const [was, is] = [before.trimEnd(), now.trimEnd()];
  if (is.length >= was.length) return 'whole';
  if (is === '') return 'empty';
  // The save may have changed an earlier line too.
  const tail = is.slice(-TAIL);
  return was.startsWith(is) || (was.includes(tail) && !was.endsWith(tail)) ? 'cut short' : 'whole';
}

/** Empty if it is missing, and undefined if it is no text or too large to keep. */
async function textOf(file: string): Promise<string | undefined> {
  if (BINARY.test(file)) return undefined;
  try {
    return (await fs.stat(file)).size > MOST_BYTES ? undefined : await fs.readFile(file, 'latin1');
  } catch {
    return '';
  }
}

/** The texts of a show's files as they were last taken, to tell when one is caught half-saved. */
export class SavedTexts {
  private readonly texts = new Map<string, string | undefined>();

  /** `take` makes the text that was seen here the one to compare with. */
  async look(file: string): Promise<{ shape: Shape; take: () => void }> {
    const [before, now] = [this.texts.get(file), await textOf(file)];
    const shape = before && now !== undefined ? shapeOf(before, now) : 'whole';
    return { shape, take: () => void this.texts.set(file, now) };
  }
}
