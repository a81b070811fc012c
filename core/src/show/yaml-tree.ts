import { LIMITS, UserError, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { itemsOf, MAX_FAULTS, type Entry, type TextNode, type TreeNode } from './tree.js';
import { decimalCommaError, plainDashes, trimLine } from './words.js';
import { countUpTo, nestingError, parseYamlSyntax, plainYaml, sizeError } from './yaml-syntax.js';
import type { Collection, Scalar, Syntax } from './yaml-syntax.js';

/** Every value carries its line to other threads, and a generated file may be one long line. */
const QUOTED_LENGTH = 200;

interface Anchored {
  readonly node: TreeNode;
  readonly size: number;
}

/** Gives the line that an offset lies on. The values of one line share their origin. */
export function originsIn(text: string, file: string): (offset: number) => Origin {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1))
    starts.push(end + 1);
  let last: Origin | undefined;
  return (offset) => {
    const line = countUpTo(starts, Math.max(0, Math.min(offset, text.length - 1)));
    if (last?.line === line) return last;
    const end = Math.min((starts[line] ?? Infinity) - 1, starts[line - 1] + QUOTED_LENGTH);
    return (last = { file, line, text: text.slice(starts[line - 1], end) });
  };
}

class TreeBuilder {
  private readonly anchors = new Map<string, Anchored>();
  private size = 0;

  constructor(
    private readonly text: string,
    private readonly originAt: (offset: number) => Origin,
    private readonly problems: Problems,
  ) {}

  /** A collection takes the origin of its key, which is the line that people look for. */
  convert(node: Syntax, at: Origin, key: string, depth: number): TreeNode {
    const own = this.originAt(node.start);
    if (node.kind === 'alias') return this.recall(this.text.slice(node.start + 1, node.end), own);
    if (depth > LIMITS.nesting) throw nestingError(own);
    const before = this.size;
    this.count(1, own);
    const origin = key ? at : own;
    let result: TreeNode;
    if (node.kind === 'scalar') result = this.scalar(node, node.start < node.end ? own : origin);
    else if (node.kind === 'map')
      result = { kind: 'map', entries: this.entries(node, depth), origin };
    else result = this.list(node, origin, key, depth);
    const name = node.anchor && this.text.slice(node.anchor.start, node.anchor.end);
    if (name) this.anchors.set(name, { node: result, size: this.size - before });
    return result;
  }

  private count(size: number, origin: Origin): void {
    this.size += size;
    if (this.size > LIMITS.yamlValues) throw sizeError(origin);
  }

  private recall(name: string, origin: Origin): TreeNode {
    const anchored = this.anchors.get(name);
    if (!anchored) {
      const fix = `Put &${name} on an earlier value, or quote text that starts with *.`;
      throw new UserError(`the alias *${name} refers to nothing`, fix, origin);
    }
    this.count(anchored.size, origin);
    return anchored.node;
  }

  private scalar({ value, plain }: Scalar, origin: Origin): TextNode {
    if (!plain) return { kind: 'text', text: value, quoted: true, origin };
    return { kind: 'text', text: /^(~|null)$/i.test(value) ? '' : trimLine(value), origin };
  }

  /** The number that YAML has split, if a comma and a digit follow the node directly. */
  private splitNumber(node: Syntax): string | undefined {
    if (node.kind !== 'scalar' || !node.plain || this.text[node.end] !== ',') return undefined;
    const after = /^,\d+(?![\d.])/.exec(this.text.slice(node.end, node.end + 40));
    const before = after && /(?<!\S)[+-]?\d+$/.exec(plainDashes(node.value));
    return before ? before[0] + after[0] : undefined;
  }

  private entries({ children, flow }: Collection, depth: number): Entry[] {
    const [own, merged]: Entry[][] = [[], []];
    const isLoneKey = (i: number): boolean =>
      i < children.length && children[i + 1].end === children[i].end;
    for (let i = 0; i < children.length; i += 2) {
      const value = children[i + 1];
      const origin = this.originAt(children[i].start);
      const name = this.convert(children[i], origin, '', depth + 1);
      if (name.kind !== 'text') throw new UserError('a key must be a word', 'Quote it.', origin);
      let node = this.convert(value, origin, name.text, depth + 1);
      if (flow && node.kind === 'text' && isLoneKey(i + 2) && this.splitNumber(value)) {
        // Joined again, it is refused or read by the same rules as on a line of its own.
        while (isLoneKey(i + 2)) i += 2;
        node = { ...node, text: this.text.slice(value.start, children[i].end) };
      }
      if (name.text !== '<<' || name.quoted) own.push({ key: name.text, node, origin });
      else {
        for (const item of itemsOf(node))
          if (item.kind === 'map') item.entries.forEach((entry) => merged.push(entry));
      }
    }
    if (merged.length === 0) return own;
    const taken = new Set(own.map(({ key }) => key));
    return [...merged.filter(({ key }) => !taken.has(key) && taken.add(key)), ...own];
  }

  private list(list: Collection, origin: Origin, key: string, depth: number): TreeNode {
    const { children, flow } = list;
    const items = children.map((item) => this.convert(item, origin, '', depth + 1));
    const listsChannels = /(channels|puts)$/i.test(key);
    const splitting = flow && !listsChannels && children.find((item) => this.splitNumber(item));
    const split = splitting && this.splitNumber(splitting);
    if (!split) return { kind: 'list', items, origin };
    // Among commas that a space follows, or within a line of words, it is no separator.
    if (/\S\s+[^\s\]]/.test(this.text.slice(list.start + 1, list.end))) {
      if (this.problems.errors.length < MAX_FAULTS) {
        const error = decimalCommaError(split, '. For two values, put a space after the comma.');
        this.problems.catch(error, this.originAt(splitting.start));
      }
      return { kind: 'list', items, origin };
    }
    return { kind: 'list', items, origin, maybeDecimal: items.length === 2 ? split : undefined };
  }
}

/**
 * YAML or JSON as a tree with a line on every value. Read it with `Fields` and the readers of
 * values.ts. Undefined if it cannot be parsed.
 */
export function parseYamlTree(
  text: string,
  label: string,
  problems: Problems,
): TreeNode | undefined {
  const plain = plainYaml(text);
  const originAt = originsIn(plain, label);
  return problems.attempt({ file: label }, () => {
    const [top, origin] = [parseYamlSyntax(plain, originAt), originAt(0)];
    if (!top) return { kind: 'text', text: '', origin };
    return new TreeBuilder(plain, originAt, problems).convert(top, origin, '', 0);
  });
}
