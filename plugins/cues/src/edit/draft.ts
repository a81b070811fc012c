import { UserError } from 'periphon/sdk';
import type { Document, Node, YAMLSeq } from 'yaml';
import { CUE_FILE } from '../book/lookup.js';
import { library as load } from '../lazy.js';
import type { Book, Place } from '../service/index.js';

/** A cue file that is being changed. Comments and everything else that was not changed stay. */
export class Draft {
  constructor(
    readonly book: Book,
    readonly document: Document,
  ) {}

  /** A node that is written on one line where it is a list of plain values. */
  node(value: unknown): Node {
    const { isScalar, visit } = load('yaml');
    const node = this.document.createNode(value, { aliasDuplicateObjects: false });
    visit(node, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
    return node;
  }

  at(place: Place): Node {
    const node = this.document.getIn(place, true);
    if (load('yaml').isNode(node)) return node;
    throw new UserError(
      `"${place.join(' > ')}" is shared through a YAML alias`,
      `Change it by hand in ${CUE_FILE}.`,
    );
  }

  /** The list at `place`. One is made if there is nothing, or a lone value, there. */
  list(place: Place): YAMLSeq {
    const { isAlias, isNode, isScalar, isSeq, YAMLSeq } = load('yaml');
    const old = this.document.getIn(place, true);
    if (isAlias(old)) this.at([...place, 0]);
    const list = isSeq(old) ? old : new YAMLSeq();
    if (isScalar(old) && old.value === null) list.commentBefore = old.comment ?? old.commentBefore;
    else if (isNode(old) && old !== list) list.add(old);
    if (list.items.length === 0) list.flow = false;
    this.document.setIn(place, list);
    return list;
  }

  replace(place: Place, value: unknown): void {
    const { comment, commentBefore, anchor } = this.at(place);
    const node = Object.assign(this.node(value), { comment, commentBefore, anchor });
    this.document.setIn(place, node);
  }
}
