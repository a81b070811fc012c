import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { upload } from '../../link/upload.js';
import { add, freeId, freeName } from './changes.js';
import { editSheet, picked, type OpenBook } from './selection.js';
import { stemOf } from './step-kinds.js';

const collator = new Intl.Collator('en', { numeric: true });

const progress = signal<{ readonly name: string; readonly share: number } | undefined>(undefined);
/** What the user should know of the files that were added last. */
const remarks = signal<readonly { readonly text: string; readonly refused: boolean }[]>([]);
/** Files that are dropped while others are on their way wait their turn. */
let line = Promise.resolve();

async function addSound(
  book: OpenBook,
  given: File,
  isFirst: boolean,
): Promise<string | undefined> {
  const { name } = given;
  const onProgress = (share: number): void => void (progress.value = { name, share });
  onProgress(0);
  const { file, outcome } = await upload('sound', given, onProgress);
  const stem = stemOf(name).trim();
  let id = 0;
  await editSheet(book, `added ${name}`, (sheet) => {
    id = freeId(sheet);
    // Digits alone would be taken for another cue's number.
    const title = freeName(sheet, /\p{L}/u.test(stem) ? stem : `Sound ${stem}`.trim());
    return add(sheet, { id, name: title, steps: [{ file }] });
  });
  // The later ones would take the inspector from under the user's hands.
  if (isFirst) picked.value = { id };
  if (outcome === 'renamed') return `The show has another ${name}, so this one is ${file}.`;
  return outcome === 'present'
    ? `The show had ${file} already, and cue ${id} plays that.`
    : undefined;
}

/** Each becomes a cue at the end, in the order that a file manager lists them. One that is refused costs only itself. */
export function addSounds(book: OpenBook, files: readonly File[]): void {
  if (!progress.value) remarks.value = [];
  const remark = (text: string | undefined, refused: boolean): void => {
    if (text) remarks.value = [...remarks.value, { text, refused }];
  };
  const sorted = [...files].sort((a, b) => collator.compare(stemOf(a.name), stemOf(b.name)));
  for (const file of sorted) {
    line = line
      .then(() => addSound(book, file, file === sorted[0]))
      .then(
        (text) => remark(text, false),
        ({ message }: Error) => remark(message, true),
      )
      .finally(() => (progress.value = undefined));
  }
}

export function Arrivals(): VNode {
  return (
    <>
      {progress.value && (
        <label class="arriving">
          <span class="name">Adding {progress.value.name}</span>
          <progress value={progress.value.share} />
        </label>
      )}
      {remarks.value.length > 0 && (
        <div class="remarks">
          <div>
            {remarks.value.map(({ text, refused }, index) => (
              <p
                key={index}
                class={refused ? 'why' : undefined}
                role={refused ? 'alert' : 'status'}
              >
                {text}
              </p>
            ))}
          </div>
          <button onClick={() => (remarks.value = [])}>Dismiss</button>
        </div>
      )}
    </>
  );
}

/** Takes files that are dropped anywhere on the page. */
export function DropZone({ book }: { readonly book: OpenBook }): VNode | null {
  const [over, setOver] = useState(false);
  const latest = useRef(book);
  latest.current = book;
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void =>
      addEventListener(
        type,
        (event) => event.dataTransfer?.types.includes('Files') && act(event),
        listening,
      );
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => relatedTarget ?? setOver(false));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      addSounds(latest.current, [...(dataTransfer?.files ?? [])]);
    });
    return () => listening.abort();
  }, []);
  return over ? <div class="drop-zone">Drop sounds to add a cue for each</div> : null;
}
