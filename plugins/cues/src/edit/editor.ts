import { UserError } from 'periphon/sdk';
import { findItem, titleOf } from '../book/lookup.js';
import type { Transport } from '../play/transport.js';
import type { Book, CueEditor, CueKind, ItemKind, Reference } from '../service/index.js';
import { Recorder, type RecorderParts } from './capture.js';
import type { Changes } from './changes.js';
import { placeOf, type Draft } from './draft.js';
import type { Edit } from './edit-file.js';
import { createItem, deleteItem, duplicateItem, renameItem } from './items.js';

interface EditorParts extends RecorderParts {
  readonly edit: Edit;
  readonly changes: Changes;
  readonly transport: Transport;
}

export class Editor implements CueEditor {
  constructor(private readonly parts: EditorParts) {}

  create(kind: ItemKind, { id, name }: { id?: number; name: string }): Promise<string> {
    const { transport } = this.parts;
    return this.make((book) => createItem(book, { kind, id, name }, transport.player(1).list));
  }

  duplicate(kind: ItemKind, reference: Reference): Promise<string> {
    return this.make((book) => duplicateItem(book, kind, reference));
  }

  rename(kind: ItemKind, reference: Reference, name: string): Promise<string> {
    return this.make((book) => renameItem(book, kind, reference, name));
  }

  delete(kind: ItemKind, reference: Reference): Promise<string> {
    return this.make((book) => deleteItem(book, kind, reference));
  }

  async update(kind: CueKind, reference = this.activeCue('update')): Promise<string> {
    if (this.parts.transport.hasWaitingValues) {
      throw new UserError(
        'some values are still waiting to be set, and an update would lose them',
        'Wait for them, or run `periphon do fades finish`.',
      );
    }
    return this.store(kind, reference, (recorder) => recorder.paths);
  }

  async capture(kind: CueKind, reference = this.activeCue('capture')): Promise<string> {
    return this.store(kind, reference, () => this.parts.changes.paths);
  }

  private activeCue(verb: string): Reference {
    const id = this.parts.transport.player(1).get('cue');
    if (id >= 0) return id;
    throw new UserError('no cue is active', `Name one: ${verb} cue 3`);
  }

  private async make(plan: (book: Book) => Draft): Promise<string> {
    return (await this.parts.edit(plan)).summary;
  }

  private async store(
    kind: CueKind,
    reference: Reference,
    paths: (of: Recorder) => string[],
  ): Promise<string> {
    const { summary, settle } = await this.parts.edit((book) => {
      const cue = findItem(book, kind, reference);
      const recorder = new Recorder(this.parts, book, cue, placeOf(book, kind, cue));
      recorder.record(paths(recorder));
      const { stored, changes } = recorder;
      const values = stored.length === 1 ? 'value' : 'values';
      const summary = `stored ${stored.length} ${values} in ${titleOf(kind, cue)}`;
      return { summary, changes, settle: this.parts.changes.settleLater(stored) };
    });
    settle();
    return summary;
  }
}
