import { UserError, type DocumentPlace, type PlainValue } from '../../sdk/index.js';
import { plainLines } from '../text.js';
import { parseYamlSyntax, plainYaml, type Syntax } from '../yaml-syntax.js';
import { originsIn } from '../yaml-tree.js';
import { at, Draft, type Splice } from './draft.js';
import type { Editor } from './editor.js';
import { describePlace, expectIndex, indexOfKey, missingError } from './places.js';
import { YamlMembers } from './yaml-members.js';
import { indented, membersOf, wantsLines, YamlStyle } from './yaml-style.js';

/** A value, and the list or map that holds it. */
interface Slot {
  readonly node: Syntax;
  readonly parent?: YamlMembers;
  readonly index: number;
}

const isEmpty = (node: Syntax): boolean =>
  node.kind === 'scalar' && node.plain && /^(~|null|)$/i.test(node.value);
const isBlock = (node: Syntax): boolean => 'children' in node && !node.flow;
const hasMembers = (node: Syntax): boolean => 'children' in node && node.children.length > 0;

function sharedError(place: DocumentPlace): UserError {
  return new UserError(
    `${describePlace(place)} is shared through a YAML alias`,
    'Change it by hand.',
  );
}

/** Changes YAML or JSON by replacing pieces of its text, so that all else stays as it was typed. */
export class YamlEditor implements Editor {
  private readonly draft: Draft;
  private readonly style: YamlStyle;
  private parsed: Syntax | undefined;
  /** By the value that they change. Changes to values that lie apart need only one parsing. */
  private readonly waiting = new Map<Syntax, readonly Splice[]>();

  constructor(
    saved: string,
    private readonly label: string,
  ) {
    this.draft = new Draft(saved, (text) => plainYaml(plainLines(text)));
    this.style = new YamlStyle(this.draft, this.top, /\.json$/i.test(label));
  }

  finish(): string {
    this.flush();
    return this.draft.saved;
  }

  set(place: DocumentPlace, value: PlainValue, after?: string): void {
    const { slot, rest } = this.walk(place);
    const { node } = slot;
    if (rest.some((step) => typeof step === 'number')) throw missingError(place);
    const nested = rest.reduceRight<PlainValue>((inner, key) => ({ [key]: inner }), value);
    if (rest.length === 0 || isEmpty(node)) return this.change(node, this.replace(slot, nested));
    if (node.kind !== 'map') {
      const holder = describePlace(place.slice(0, -rest.length));
      throw new UserError(`${holder} holds no keys`, 'Set the whole of it.');
    }
    const { style } = this;
    const map = new YamlMembers(this.draft, node);
    const [[key, member]] = membersOf(nested);
    const lines = node.flow ? [style.inlineMember(key, member)] : style.memberLines(key, member);
    const previous = after === undefined ? -1 : indexOfKey(map.keys, after);
    this.change(node, map.add(previous < 0 ? map.count : previous + 1, lines));
  }

  insert(place: DocumentPlace, value: PlainValue, index?: number): void {
    const { slot, rest } = this.walk(place);
    const { node } = slot;
    if (rest.length > 0 || isEmpty(node) || (node.kind === 'list' && !hasMembers(node))) {
      expectIndex(index ?? 0, 0, place);
      if (rest.length === 0) return this.change(node, this.replace(slot, [value], true));
      if (node.kind === 'map' && new YamlMembers(this.draft, node).keys.includes('<<'))
        throw sharedError(place);
      this.set(place, null);
      return this.insert(place, value);
    }
    const list = this.listAt(place);
    const last = list.value(list.count - 1);
    let lines = this.style.memberLines(undefined, value);
    if (list.of.flow) lines = [this.style.inline(value)];
    else if (hasMembers(last) && !isBlock(last)) lines = [`- ${this.style.inline(value)}`];
    this.change(list.of, list.add(expectIndex(index ?? list.count, list.count, place), lines));
  }

  remove(place: DocumentPlace): void {
    if (place.length === 0) throw missingError(place);
    const above = this.walk(place.slice(0, -1)).slot;
    const { slot, rest } = this.walk(place);
    if (rest.length > 0) return;
    const { parent, index, node } = slot;
    const hasOthers = parent && above.node !== node && parent.count > 1;
    const nothing = typeof place.at(-1) === 'number' ? [] : {};
    this.change(above.node, hasOthers ? parent.remove(index) : this.replace(above, nothing));
  }

  move(place: DocumentPlace, to: number): void {
    const { list, index } = this.itemAt(place);
    if (expectIndex(to, list.count - 1, place.slice(0, -1)) === index) return;
    const [lines, spaced] = [list.lines(index, 'move'), list.isSpaced(to)];
    this.change(list.of, list.remove(index));
    const shorter = this.listAt(place.slice(0, -1));
    this.change(shorter.of, shorter.add(to, lines, spaced));
  }

  copy(place: DocumentPlace, to?: number): void {
    const { list, index } = this.itemAt(place);
    const target = expectIndex(to ?? list.count, list.count, place.slice(0, -1));
    this.change(list.of, list.add(target, list.lines(index, 'copy')));
  }

  private get top(): Syntax {
    const { text } = this.draft;
    const end = text.length;
    return (this.parsed ??= parseYamlSyntax(text, (offset) =>
      originsIn(text, this.label)(offset),
    ) ?? { kind: 'scalar', value: '', plain: true, start: end, end });
  }

  private change(node: Syntax, splices: readonly Splice[]): void {
    this.waiting.set(node, splices);
  }

  private flush(): void {
    if (this.waiting.size === 0) return;
    this.draft.splice([...this.waiting.values()].flat());
    this.waiting.clear();
    this.parsed = undefined;
  }

  /** Follows `place` as far as it exists, after any waiting change on the way or within. */
  private walk(place: DocumentPlace): { slot: Slot; rest: DocumentPlace } {
    const found = this.follow(place);
    const { start = 0, end = Infinity } = found?.slot.node ?? {};
    const isWithin = (node: Syntax): boolean => node.start >= start && node.end <= end;
    if (found && ![...this.waiting.keys()].some(isWithin)) return found;
    this.flush();
    return this.walk(place);
  }

  private follow(place: DocumentPlace): { slot: Slot; rest: DocumentPlace } | undefined {
    let slot: Slot = { node: this.top, index: 0 };
    for (const [depth, step] of place.entries()) {
      const { node } = slot;
      if (this.waiting.has(node)) return undefined;
      if (node.kind === 'alias') throw sharedError(place.slice(0, depth));
      if (step === 0 && node.kind !== 'list' && !isEmpty(node)) continue;
      const parent = 'children' in node ? new YamlMembers(this.draft, node) : undefined;
      const keys = parent?.keys ?? [];
      const index = typeof step === 'string' ? indexOfKey(keys, step) : step;
      const fits = node.kind === (typeof step === 'string' ? 'map' : 'list');
      if (!parent || !fits || !Number.isInteger(index) || index < 0 || index >= parent.count) {
        // The key may have been merged in. A value of its own may hide it, but cannot change it.
        if (keys.includes('<<') && depth < place.length - 1)
          throw sharedError(place.slice(0, depth + 1));
        return { slot, rest: place.slice(depth) };
      }
      slot = { node: parent.value(index), parent, index };
    }
    return { slot, rest: [] };
  }

  /** Of a value that stands alone, it first makes a list. */
  private listAt(place: DocumentPlace): YamlMembers {
    const { draft } = this;
    const { node, parent, index } = this.walk(place).slot;
    if (node.kind === 'list') return new YamlMembers(draft, node);
    if (node.kind === 'alias' || node.anchor) throw sharedError(place);
    const { start, end } = node;
    const written = draft.text.slice(start, end);
    if (parent?.of.flow || this.style.json)
      this.change(node, [{ start, end, text: `[${written}]` }]);
    else if (parent?.of.kind !== 'map' || draft.startsLine(start))
      this.change(node, [{ start, end, text: `- ${written.replace(/\n(?=.)/g, '\n  ')}` }]);
    else {
      const indent = this.style.indentFor([]);
      const margin = ' '.repeat(draft.column(parent.start(index)) + indent);
      const text = `\n${margin}- ${written.replace(/\n(?=.)/g, `\n${' '.repeat(indent + 2)}`)}`;
      this.change(node, [{ start: parent.afterMark(index) ?? start, end, text }]);
    }
    return this.listAt(place);
  }

  private itemAt(place: DocumentPlace): { list: YamlMembers; index: number } {
    const index = place.at(-1);
    if (typeof index !== 'number' || this.walk(place).rest.length > 0) throw missingError(place);
    return { list: this.listAt(place.slice(0, -1)), index };
  }

  /** What was written in brackets stays so, and what had lines keeps them. */
  private replace({ node, parent, index }: Slot, value: PlainValue, asLines = false): Splice[] {
    const { draft, style } = this;
    const { start, end } = node;
    const mark = parent?.afterMark(index);
    const from = node.anchor?.end ?? mark ?? start;
    const mayHaveLines = !style.json && !parent?.of.flow && membersOf(value).length > 0;
    if (mayHaveLines && (asLines || isBlock(node) || (!hasMembers(node) && wantsLines(value)))) {
      const lines = style.lines(value);
      if (!parent) return [this.replaceTop(node, lines.join('\n'))];
      const isItem = parent.of.kind === 'list';
      const column = draft.column(parent.start(index)) + (isItem ? 2 : style.indentFor(value));
      const text = indented(lines, column).join('\n');
      if (isItem && !node.anchor) return [{ start: from, end, text: ` ${text.trimStart()}` }];
      if (isBlock(node)) return [{ start: from, end, text: `\n${text}` }];
      return [{ start: from, end, text: '' }, at(draft.endOfLine(end), `\n${text}`)];
    }
    const old = draft.text.slice(start, end);
    if (node.kind === 'scalar' && node.value === value && !node.plain) return [];
    const isSingle = typeof value !== 'object' || value === null;
    const text = isSingle ? style.single(value, old) : style.inline(value);
    if (!parent) return [this.replaceTop(node, text)];
    if (isBlock(node)) return [{ start: from, end, text: ` ${text}` }];
    if (start < end) return [{ start, end, text }];
    return [at(start, `${mark === undefined && parent.of.kind === 'map' ? ':' : ''} ${text}`)];
  }

  private replaceTop({ start, end }: Syntax, text: string): Splice {
    if (start < end) return { start, end, text };
    const { length } = this.draft.text;
    return at(length, `${this.draft.column(length) > 0 ? '\n' : ''}${text}\n`);
  }
}
