import type { Origin, Steps } from '../sdk/index.js';
import type { Entry, TreeNode } from './tree.js';

// A tree on its way between threads. Cloning that of 1,000 cues would hold the receiver for tens of
// milliseconds. Typed arrays cost it nothing, and it builds only what it does not have already.

/** A row for each value, parents first. Strings are given by their numbers. */
export interface FlatTree {
  readonly file: string;
  readonly rows: Int32Array;
  /** Of each value with its key, its lines' text and all that it holds, wherever it starts. */
  readonly hashes: Float64Array;
  /** UTF-16, and the byte at which each string ends. */
  readonly strings: Uint8Array;
  readonly ends: Int32Array;
}

const KINDS = ['text', 'quoted', 'list', 'map'] as const;
const [KIND, SIZE, TEXT, LINE, LINE_TEXT, KEY, KEY_LINE, KEY_LINE_TEXT, ROW] = Array(9).keys();

/** A value as it was built, with what is needed to know it again. */
export interface Branch extends Entry {
  readonly hash: number;
  readonly children: readonly Branch[];
}

/** Two lanes of 32 bits, of which 53 are kept: a false match is rarer than a fault of the machine. */
class Hash {
  low = 0x1234567;
  high = 0x89abcde;

  add(value: number): void {
    this.low = Math.imul(this.low ^ value, 0x9e3779b1);
    this.low ^= this.low >>> 15;
    this.high = Math.imul((this.high + value) ^ this.low, 0x5f356495);
    this.high ^= this.high >>> 13;
  }

  join(other: Hash): void {
    this.add(other.low);
    this.add(other.high);
  }
}

export function flatten(top: TreeNode): FlatTree {
  const [rows, hashes, ends]: number[][] = [[], [], []];
  const strings = new Map<string, { number: number; hash: Hash }>();
  const intern = (into: Hash, text = ''): number => {
    let known = strings.get(text);
    if (!known) {
      strings.set(text, (known = { number: ends.length, hash: new Hash() }));
      for (let i = 0; i < text.length; i++) known.hash.add(text.charCodeAt(i));
      ends.push((ends.at(-1) ?? 0) + 2 * text.length);
    }
    into.join(known.hash);
    return known.number;
  };
  const add = (node: TreeNode, key: string, keyOrigin: Origin): Hash => {
    const [row, hash, line, keyLine] = [
      hashes.length,
      new Hash(),
      node.origin.line,
      keyOrigin.line,
    ];
    const kind = KINDS.indexOf(node.kind === 'text' && node.quoted ? 'quoted' : node.kind);
    const text = node.kind === 'text' ? node.text : node.kind === 'list' ? node.maybeDecimal : '';
    rows.push(kind, 0, intern(hash, text), line ?? 0, intern(hash, node.origin.text));
    rows.push(intern(hash, key), keyLine ?? 0, intern(hash, keyOrigin.text));
    hashes.push(0);
    hash.add(kind + KINDS.length * ((line ?? 0) - (keyLine ?? 0)));
    const below = (child: TreeNode, name: string, origin: Origin): void => {
      hash.join(add(child, name, origin));
      hash.add((origin.line ?? 0) - (keyLine ?? 0));
    };
    if (node.kind === 'list') for (const item of node.items) below(item, '', item.origin);
    if (node.kind === 'map') for (const one of node.entries) below(one.node, one.key, one.origin);
    rows[row * ROW + SIZE] = hashes.length - row;
    hashes[row] = (hash.high >>> 11) * 2 ** 32 + (hash.low >>> 0);
    return hash;
  };
  add(top, '', top.origin);
  return {
    file: top.origin.file,
    rows: Int32Array.from(rows),
    hashes: Float64Array.from(hashes),
    strings: new Uint8Array(Buffer.from([...strings.keys()].join(''), 'utf16le')),
    ends: Int32Array.from(ends),
  };
}

function shift({ origin, node, children }: Branch, lines: number): void {
  const move = (one: { line?: number }): unknown => one.line !== undefined && (one.line += lines);
  move(origin);
  if (node.origin !== origin) move(node.origin);
  for (const child of children) shift(child, lines);
}

const NO_CHILDREN: readonly Branch[] = [];

/** Builds a tree again. What an earlier tree had too is taken from it, and so keeps its identity. */
export class TreeRebuilder {
  private readonly moved: [Branch, number][] = [];
  private readonly bytes: Buffer;
  private readonly strings = new Map<number, string>();

  constructor(private readonly flat: FlatTree) {
    this.bytes = Buffer.from(flat.strings.buffer, flat.strings.byteOffset, flat.strings.length);
  }

  /** The earlier tree stays as it was. */
  *build(earlier: Branch | undefined, row = 0): Steps<Branch> {
    const { rows, hashes } = this.flat;
    const spare = new Map<number, number[]>();
    const old = earlier?.children ?? NO_CHILDREN;
    for (let i = old.length - 1; i >= 0; i--) {
      const alike = spare.get(old[i].hash);
      if (alike) alike.push(i);
      else spare.set(old[i].hash, [i]);
      if (i % 256 === 255) yield;
    }
    const places: number[] = [];
    for (let at = row + 1; at < row + rows[row * ROW + SIZE]; at += rows[at * ROW + SIZE])
      places.push(at);
    const matches = places.map((at) => spare.get(hashes[at])?.pop() ?? -1);
    const taken = new Set(matches);
    const children: Branch[] = [];
    for (let i = 0, next = 0; i < places.length; i++) {
      const [at, match] = [places[i], matches[i]];
      if (match >= 0) {
        const lines = rows[at * ROW + KEY_LINE] - (old[match].origin.line ?? 0);
        if (lines !== 0) this.moved.push([old[match], lines]);
        children.push(old[match]);
        next = match + 1;
      } else {
        // It has probably been changed from the one that stood here.
        const likely = taken.has(next) ? undefined : old.at(next);
        if (likely) taken.add(next++);
        const isLeaf = rows[at * ROW + SIZE] === 1;
        children.push(isLeaf ? this.branch(at, NO_CHILDREN) : yield* this.build(likely, at));
      }
      if (i % 16 === 0) yield;
    }
    return this.branch(row, children);
  }

  /** Gives what was taken over its new lines. That changes the earlier tree, and all made from it. */
  *renumber(): Steps {
    for (const [branch, lines] of this.moved.splice(0)) yield shift(branch, lines);
  }

  private branch(row: number, children: readonly Branch[]): Branch {
    const { file, rows, hashes } = this.flat;
    const cell = (column: number): number => rows[row * ROW + column];
    const originOf = (line: number, text: number): Origin =>
      line === 0 ? { file } : { file, line, text: this.string(text) };
    const keyOrigin = originOf(cell(KEY_LINE), cell(KEY_LINE_TEXT));
    const origin =
      cell(LINE) === cell(KEY_LINE) ? keyOrigin : originOf(cell(LINE), cell(LINE_TEXT));
    const [kind, text] = [KINDS[cell(KIND)], this.string(cell(TEXT))];
    let node: TreeNode;
    if (kind === 'map') node = { kind, entries: children, origin };
    else if (kind === 'list')
      node = {
        kind,
        items: children.map((one) => one.node),
        origin,
        maybeDecimal: text || undefined,
      };
    else node = { kind: 'text', text, quoted: kind === 'quoted', origin };
    return { key: this.string(cell(KEY)), node, origin: keyOrigin, hash: hashes[row], children };
  }

  private string(number: number): string {
    const { ends } = this.flat;
    const text =
      this.strings.get(number) ??
      this.bytes.toString('utf16le', ends[number - 1] ?? 0, ends[number]);
    this.strings.set(number, text);
    return text;
  }
}
