import { stat } from 'node:fs/promises';
import path from 'node:path';
import { inSlices, toProblem, type Host, type ShowDocument } from 'periphon/sdk';
import type { FileView } from '../protocol.js';
import { plainOf } from './plain-values.js';

interface Shown {
  view?: FileView;
  /** The file's size and time at the last look, and at the last reading. */
  seen?: string;
  read?: string;
  /** Readings take turns, so that an older one cannot finish last. */
  line: Promise<void>;
}

/** The files that some page is showing, kept as they are on disk. */
export class ShownFiles {
  private readonly files = new Map<string, Shown>();

  constructor(
    private readonly host: Pick<Host, 'documents' | 'show'>,
    private readonly onChange: () => void,
  ) {}

  get(file: string): FileView | undefined {
    return this.files.get(file)?.view;
  }

  show(wanted: ReadonlySet<string>): void {
    for (const file of this.files.keys()) if (!wanted.has(file)) this.files.delete(file);
    for (const file of wanted) {
      if (this.files.has(file)) continue;
      this.files.set(file, { line: Promise.resolve() });
      void this.reread(file);
    }
  }

  /** Resolves once the readings that are under way have been announced. */
  async settled(): Promise<void> {
    await Promise.all([...this.files.values()].map(({ line }) => line));
  }

  /** `known` is the file as the host has just found it. */
  reread(file: string, known?: ShowDocument): Promise<void> {
    const shown = this.files.get(file);
    if (!shown) return Promise.resolve();
    return (shown.line = shown.line.then(async () => {
      const view = await this.read(file, known);
      const same = (of?: FileView): string => JSON.stringify([of?.revision, of?.problems]);
      if (same(view) === same(shown.view)) return;
      shown.view = view;
      this.onChange();
    }));
  }

  /** Finds edits by hand. A file must stand still between two looks, as an editor may be half way through saving it. */
  async look(): Promise<void> {
    for (const [file, shown] of [...this.files]) {
      const stats = await stat(path.resolve(this.host.show.folder, file)).catch(() => undefined);
      const stamp = `${stats?.size} ${stats?.mtimeMs}`;
      const due = stamp === shown.seen && stamp !== shown.read;
      shown.seen = stamp;
      if (!due) continue;
      shown.read = stamp;
      void this.reread(file);
    }
  }

  private async read(file: string, known?: ShowDocument): Promise<FileView> {
    try {
      const { revision, top, problems } = known ?? (await this.host.documents.read(file));
      return { file, revision, problems, top: top ? await inSlices(plainOf(top)) : null };
    } catch (error) {
      return { file, revision: '', top: null, problems: [toProblem(error)] };
    }
  }
}
