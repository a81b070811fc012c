import { formatProblem, UserError, type Host } from 'periphon/sdk';
import type { Library } from '../book/library.js';
import { CUE_FILE, VERSION } from '../book/lookup.js';
import { findLoadedProject, type Book } from '../service/index.js';
import type { Draft } from './draft.js';

/** Changes the players' book and its file. `plan` may be called twice; the one that counted is given back. */
export type Edit = <Made extends Draft>(plan: (book: Book) => Made) => Promise<Made>;

const NO_ITEMS = { cue: [], subcue: [], cuelist: [], trajectory: [] };

export function fileEditor(
  { projects, documents }: Pick<Host, 'projects' | 'documents'>,
  library: Library,
): Edit {
  return async <Made extends Draft>(plan: (book: Book) => Made) => {
    const { base } = findLoadedProject(projects, library.current?.base);
    const blank: Book = { base, goGuard: 0, items: NO_ITEMS, mappings: [] };
    const first = library.get(base) ?? blank;
    // Planned at once, so that a capture holds the mix as it was when it was asked for.
    let made: Made | undefined;
    try {
      made = plan(first);
    } catch {
      // An edit that is waiting, or one made by hand, may bring what it lacks.
    }
    await documents.edit(library.fileOf(base), ({ problems, revision }) => {
      if (problems.length > 0) {
        const fix = problems.map((problem) => formatProblem(problem)).join('\n');
        throw new UserError(`${CUE_FILE} must be mended before it can be changed`, fix);
      }
      const book = library.get(base) ?? blank;
      if (!made || book !== first) made = plan(book);
      const head = revision === '' ? [{ set: ['version'], value: VERSION }] : [];
      return { summary: made.summary, changes: [...head, ...made.changes] };
    });
    return made as Made;
  };
}
