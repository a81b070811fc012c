import { isUtf8 } from 'node:buffer';
import { LIMITS, UserError } from '../../sdk/index.js';
import type { DocumentChange, DocumentPlace, PlainValue } from '../../sdk/index.js';
import { iconv, wideEncoding } from '../encoding.js';
import { isYaml } from '../places.js';
import { checkSize } from '../text.js';
import { ConfigEditor } from './config-editor.js';
import { YamlEditor } from './yaml-editor.js';
import { checkValue } from './yaml-style.js';

/** The changes of `DocumentChange`, for one syntax. */
export interface Editor {
  set(place: DocumentPlace, value: PlainValue, after?: string): void;
  insert(place: DocumentPlace, value: PlainValue, index?: number): void;
  remove(place: DocumentPlace): void;
  move(place: DocumentPlace, index: number): void;
  copy(place: DocumentPlace, index?: number): void;
  /** The text as it is to be saved. */
  finish(): string;
}

function editorFor(text: string, label: string): Editor {
  if (isYaml(label)) return new YamlEditor(text, label);
  if (/\.txt$/i.test(label)) return new ConfigEditor(text, label);
  throw new UserError(`${label} can only be replaced as a whole`, 'Give its new text.');
}

function make(editor: Editor, change: Exclude<DocumentChange, { text: string }>): void {
  if ('value' in change) checkValue(change.value);
  if ('set' in change) editor.set(change.set, change.value, change.after);
  else if ('insert' in change) editor.insert(change.insert, change.value, change.index);
  else if ('remove' in change) editor.remove(change.remove);
  else if ('move' in change) editor.move(change.move, change.index);
  else editor.copy(change.copy, change.index);
}

export function editText(saved: string, label: string, changes: readonly DocumentChange[]): string {
  if (changes.length > LIMITS.changes)
    throw new UserError('the edit has too many changes', `The limit is ${LIMITS.changes}.`);
  let editor: Editor | undefined;
  for (const change of changes) {
    if ('text' in change) [saved, editor] = [change.text, undefined];
    else make((editor ??= editorFor(saved, label)), change);
  }
  return editor?.finish() ?? saved;
}

/** A file's new bytes, in the encoding that it had. */
export function editBytes(old: Buffer, label: string, changes: readonly DocumentChange[]): Buffer {
  const isWhole = changes.length > 0 && 'text' in changes[0];
  const encoding = isWhole ? undefined : wideEncoding(old);
  // A code page can only be guessed, and saving would make a wrong guess permanent.
  if (!isWhole && !encoding && !isUtf8(old))
    throw new UserError(
      `${label} is not UTF-8, so it cannot be changed`,
      'Save it as UTF-8 first.',
    );
  const saved = encoding ? iconv().decode(old, encoding, { stripBOM: false }) : old.toString();
  const mark = isWhole ? '' : (/^(\ufeff|ï»¿)/.exec(saved)?.[0] ?? '');
  const text = mark + editText(saved.slice(mark.length), label, changes);
  const bytes = encoding ? iconv().encode(text, encoding) : Buffer.from(text);
  checkSize(bytes.length, `with this change, ${label}`, LIMITS.configBytes);
  return bytes;
}
