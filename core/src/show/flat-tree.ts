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
const STRINGS = [TEXT, LINE_TEXT, KEY, KEY_LINE_TEXT];

/** A value as it was built, with what is needed to know it again. */
export interface Branch extends Entry {
  readonly hash: number;
  readonly children: readonly Branch[];
}

/** A hash has two lanes of 32 bits and keeps 53, so a false match is rarer than a fault of the machine. */
const LANES = [0x9e3779b1, 0x5f356495] as const;

function mix(hash: number, value: number, lane: number): number {
  const product = Math.imul(hash ^ value, lane);
  return product ^ (product >>> 15);
}

function sizeOf(node: TreeNode): number {
  if (node.kind === 'text') return 1;
  if (node.kind === 'list') return node.items.reduce((sum, item) => sum + sizeOf(item), 1);
  return node.entries.reduce((sum, entry) => sum + sizeOf(entry.node), 1);
}

/** It makes no object for a value: that took a third of an edit's time. */
class Flattener {
  readonly rows: Int32Array;
  readonly hashes: Float64Array;
  readonly strings = [''];
  readonly ends = [0];
  private readonly stringHashes = [0, 0];
  private next = 0;
  private lastOrigin: Origin | undefined;
  private lastLine = 0;
  /** The hash of the value that was added last. */
  private low = 0;
  private high = 0;

  constructor(size: number) {
    this.rows = new Int32Array(size * ROW);
    this.hashes = new Float64Array(size);
  }

  add(node: TreeNode, key: string, keyOrigin: Origin): void {
    const { rows, stringHashes } = this;
    const row = this.next++;
    const at = row * ROW;
    const text = node.kind === 'text' ? node.text : node.kind === 'list' ? node.maybeDecimal : '';
    const keyLine = (rows[at + KEY_LINE] = keyOrigin.line ?? 0);
    rows[at + KIND] = KINDS.indexOf(node.kind === 'text' && node.quoted ? 'quoted' : node.kind);
    rows[at + LINE] = node.origin.line ?? 0;
    rows[at + KEY] = this.string(key);
    rows[at + KEY_LINE_TEXT] = this.line(keyOrigin);
    rows[at + TEXT] = this.string(text);
    rows[at + LINE_TEXT] = this.line(node.origin);
    let low = 1 + rows[at + KIND] + KINDS.length * (rows[at + LINE] - keyLine);
    let high = low;
    for (const column of STRINGS) {
      low = mix(low, stringHashes[2 * rows[at + column]], LANES[0]);
      high = mix(high, stringHashes[2 * rows[at + column] + 1], LANES[1]);
    }
    const children = node.kind === 'map' ? node.entries : node.kind === 'list' ? node.items : [];
    for (const child of children) {
      if ('key' in child) this.add(child.node, child.key, child.origin);
      else this.add(child, '', child.origin);
      const below = 1 + (child.origin.line ?? 0) - keyLine;
      low = mix(mix(low, below, LANES[0]), this.low, LANES[0]);
      high = mix(mix(high, below, LANES[1]), this.high, LANES[1]);
    }
    rows[at + SIZE] = this.next - row;
    this.hashes[row] = (high >>> 11) * 2 ** 32 + (low >>> 0);
    this.low = low;
    this.high = high;
  }

  private line(origin: Origin): number {
    if (origin !== this.lastOrigin) this.lastLine = this.string(origin.text);
    this.lastOrigin = origin;
    return this.lastLine;
  }

  private string(text = ''): number {
    if (text === '') return 0;
    let low = text.length;
    let high = low;
    for (let i = 0; i < text.length; i++) {
      low = mix(low, text.charCodeAt(i), LANES[0]);
      high = mix(high, text.charCodeAt(i), LANES[1]);
    }
    this.stringHashes.push(low, high);
    this.ends.push(this.ends[this.ends.length - 1] + 2 * text.length);
    return this.strings.push(text) - 1;
  }
}

export function flatten(top: TreeNode): FlatTree {
  const flat = new Flattener(sizeOf(top));
  flat.add(top, '', top.origin);
  const { rows, hashes, ends } = flat;
  const strings = new Uint8Array(Buffer.from(flat.strings.join(''), 'utf16le'));
  return { file: top.origin.file, rows, hashes, strings, ends: Int32Array.from(ends) };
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
    return number === 0 ? '' : this.bytes.toString('utf16le', ends[number - 1], ends[number]);
  }
}
