import fs from 'node:fs';
import path from 'node:path';
import { UserError, type DocumentChange } from '../../sdk/index.js';
import { drafts, onDisk } from '../disk.js';
import { bytesOf, contentOf, revisionOf, type Content, type NamedFile } from '../document-file.js';
import { writeText, writing } from '../new-files.js';
import { isInsideShow, labelFor, outsideShowError } from '../show-files.js';
import { LONG_YAML } from '../yaml-syntax.js';
import { editBytes } from './editor.js';
import { History } from './history.js';

/** Text that a show reads. Never code, nor what makes a folder a plugin. */
const EDITABLE = /\.(ya?ml|json|txt|score|csv|tsv|xml|asd|ambdec|md)$/i;
const NOT_EDITABLE = /(^|\/)(\.|node_modules\/|package\.json$)/i;

/** What a file is to become. With no bytes, it is removed. */
export type Rewrite =
  { readonly changes: readonly DocumentChange[] } | { readonly bytes: Uint8Array | undefined };

export interface Proposal extends Content {
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array | undefined;
}

/** A name that may have come over the network. `own` files may lie anywhere, as through a link. */
export function editableFile(show: string, name: string, own: readonly string[]): NamedFile {
  const given = path.resolve(show, name.replaceAll('\\', '/'));
  if (!own.includes(given) && !isInsideShow(show, given)) throw outsideShowError(name);
  const folder = onDisk(path.dirname(given)) ?? path.dirname(given);
  const file = own.includes(given)
    ? given
    : (onDisk(given) ?? path.join(folder, path.basename(given)));
  const label = labelFor(show, file);
  if (own.includes(file)) return { file, label };
  if (!isInsideShow(show, file)) throw outsideShowError(name);
  if (EDITABLE.test(label) && !NOT_EDITABLE.test(label)) return { file, label };
  throw new UserError(
    `"${name}" is no text file of the show`,
    'Name a config, a layout or a score.',
  );
}

function changedError(label: string): UserError {
  return new UserError(
    `${label} has been changed by someone else, so nothing was saved`,
    'Look at it as it now is, and make the change again.',
  );
}

function bytesAt(named: NamedFile, revision: string): Buffer | undefined {
  const bytes = bytesOf(named);
  if (revisionOf(bytes) !== revision) throw changedError(named.label);
  return bytes;
}

/** Works out what the file would hold, and writes nothing. */
export function propose(named: NamedFile, revision: string, rewrite: Rewrite): Proposal {
  const before = bytesAt(named, revision);
  const after =
    'changes' in rewrite
      ? editBytes(before ?? Buffer.of(), named.label, rewrite.changes)
      : rewrite.bytes && Buffer.from(rewrite.bytes);
  // A small Buffer shares its memory with others, which would go along to the next thread.
  const own = (bytes?: Buffer): Uint8Array | undefined => bytes && new Uint8Array(bytes);
  return { ...contentOf(after, named.label), before: own(before), after: own(after) };
}

/** Edits a long file for nothing, so that the code is compiled and the file parsed when a user does. */
export function rehearse(named: NamedFile, revision: string): void {
  if ((bytesAt(named, revision)?.length ?? 0) < LONG_YAML) return;
  propose(named, revision, { changes: [{ insert: ['rehearsal'], value: { of: 'an edit' } }] });
  propose(named, revision, { changes: [] });
}

export interface Saving extends NamedFile {
  readonly show: string;
  /** That which the file must still have. */
  readonly revision: string;
  readonly bytes: Uint8Array | undefined;
  readonly summary: string;
  /** Only this thread is to see it. */
  readonly asDraft?: boolean;
}

/** Replaces the file atomically, and keeps what it held in the history. */
export function save(saving: Saving): void {
  const { show, file, label, revision, bytes, summary } = saving;
  if (saving.asDraft) return void drafts.set(file, bytes);
  new History(show).keep(label, summary, bytesAt(saving, revision), () => {
    bytesAt(saving, revision);
    if (bytes) writeText(file, Buffer.from(bytes));
    else writing(file, () => fs.rmSync(file));
  });
}
