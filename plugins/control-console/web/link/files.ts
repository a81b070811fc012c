import { signal, type Signal } from '@preact/signals';
import type { DocumentChange } from 'periphon/sdk';
import { useLayoutEffect } from 'preact/hooks';
import type { FileView, Plain } from '../protocol.js';
import { call } from './calls.js';
import { watch } from './socket.js';
import { state } from './state.js';

const readers = new Map<string, number>();
/** Edits go one at a time, so that each is made for the file as the last one left it. */
let line: Promise<unknown> = Promise.resolve();

/** Revisions that differ only by this page's edits in place, so that a place in one is the same in all. */
const alikeIn = new Map<string, Set<string | undefined>>();

function movesItems(change: DocumentChange): boolean {
  if ('remove' in change) return typeof change.remove.at(-1) === 'number';
  return 'text' in change || ('index' in change && change.index !== undefined);
}

/** How many edits have not been answered yet. */
export const saving = signal(0);

function viewOf(file: string): Signal<FileView | undefined> {
  const view = state.files.get(file) ?? signal<FileView>();
  state.files.set(file, view);
  return view;
}

function follow(file: string): () => void {
  const count = (step: number): void => {
    readers.set(file, (readers.get(file) ?? 0) + step);
    if (readers.get(file) === 0) readers.delete(file);
    watch({ files: [...readers.keys()] });
  };
  count(1);
  // Later, so that a screen which takes over the file does not fetch it again.
  return () => void setTimeout(() => count(-1));
}

/** A file of the show as it is now, whoever changes it. Undefined until it has arrived. */
export function useFile(file: string | undefined): FileView | undefined {
  useLayoutEffect(() => (file === undefined ? undefined : follow(file)), [file]);
  return file === undefined ? undefined : viewOf(file).value;
}

/** The name of the show's config (`show`), or of a project's `config`, `project.yaml` or `cues.yaml`. */
export function fileOf(role: string, project?: string): string | undefined {
  return state.entries.value.find((one) => one.role === role && one.project === project)?.file;
}

/** Runs `work` once the edits before it are answered, and counts it as one that is being saved. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  saving.value++;
  const done = line.then(work).finally(() => saving.value--);
  line = done.catch(() => undefined);
  return done;
}

/**
 * Resolves once the change is on disk and on the page, and rejects with the reason if nothing was
 * changed. A function is called at its turn, with the values of a file that is in `useFile`.
 */
export function edit(
  file: string,
  summary: string,
  changes: readonly DocumentChange[] | ((top: Plain) => readonly DocumentChange[]),
): Promise<void> {
  const current = (): FileView | undefined => (readers.has(file) ? viewOf(file).peek() : undefined);
  const seen = current()?.revision;
  const alike = alikeIn.get(file) ?? new Set();
  alikeIn.set(file, alike);
  return inTurn(async () => {
    const view = current();
    const made = typeof changes === 'function' ? changes(view?.top ?? null) : changes;
    if (made.length === 0) return;
    // Places that were read before an item moved would now lead to another, so the host must refuse them.
    const holds = made !== changes || (alike.has(seen) && alike.has(view?.revision));
    const revision = holds ? view?.revision : seen;
    await call('edit', { file, summary: summary.slice(0, 200), revision, changes: made });
    const moved = made.some(movesItems);
    if (moved || !alike.has(revision)) alike.clear();
    if (!moved) alike.add(revision).add(current()?.revision);
  });
}
