import { UserError } from 'periphon/sdk';
import { findItem, titleOf } from '../book/lookup.js';
import type { Transport } from '../play/transport.js';
import type { CueEditor, CueKind, ItemKind, Reference } from '../service/index.js';
import { Recorder, type RecorderParts } from './capture.js';
import type { Changes } from './changes.js';
import type { Edit } from './edit-file.js';
import { createItem, deleteItem, duplicateItem, renameItem } from './items.js';

interface EditorParts extends RecorderParts {
  readonly edit: Edit;
  readonly changes: Changes;
  readonly transport: Transport;
}

export class Editor implements CueEditor {
  constructor(private readonly parts: EditorParts) {}

  create(kind: ItemKind, { id, name }: { id?: number; name: string }): string {
    const { edit, transport } = this.parts;
    return edit((draft) => createItem(draft, { kind, id, name }, transport.player(1).list));
  }

  duplicate(kind: ItemKind, reference: Reference): string {
    return this.parts.edit((draft) => duplicateItem(draft, kind, reference));
  }

  rename(kind: ItemKind, reference: Reference, name: string): string {
    return this.parts.edit((draft) => renameItem(draft, kind, reference, name));
  }

  delete(kind: ItemKind, reference: Reference): string {
    return this.parts.edit((draft) => deleteItem(draft, kind, reference));
  }

  update(kind: CueKind, reference = this.activeCue('update')): string {
    if (this.parts.transport.hasWaitingValues) {
      throw new UserError(
        'some values are still waiting to be set, and an update would lose them',
        'Wait for them, or run `periphon do fades finish`.',
      );
    }
    return this.store(kind, reference, (recorder) => recorder.paths);
  }

  capture(kind: CueKind, reference = this.activeCue('capture')): string {
    return this.store(kind, reference, () => this.parts.changes.paths);
  }

  private activeCue(verb: string): Reference {
    const id = this.parts.transport.player(1).get('cue');
    if (id >= 0) return id;
    throw new UserError('no cue is active', `Name one: ${verb} cue 3`);
  }

  private store(kind: CueKind, reference: Reference, paths: (of: Recorder) => string[]): string {
    let stored: readonly string[] = [];
    const report = this.parts.edit((draft) => {
      const cue = findItem(draft.book, kind, reference);
      const recorder = new Recorder(this.parts, draft, cue);
      recorder.record(paths(recorder));
      stored = recorder.stored;
      const values = stored.length === 1 ? 'value' : 'values';
      return `stored ${stored.length} ${values} in ${titleOf(kind, cue)}`;
    });
    this.parts.changes.settle(stored);
    return report;
  }
}
