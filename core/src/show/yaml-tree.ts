import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { builtFile } from '../kernel/host-package.js';
import { LIMITS, UserError, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { parseJsonTree } from './json-tree.js';
import { itemsOf, type Entry, type TextNode, type TreeNode } from './tree.js';
import { decimalCommaError, plainDashes, plainSpaces, trimLine } from './words.js';

/** Counted with every alias written out, so that a few lines cannot grow into billions. */
const MAX_VALUES = 500_000;

/** Every value carries its line to other threads, and a generated file may be one long line. */
const QUOTED_LENGTH = 200;

const FIXES: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_INDENT: 'Line it up with its neighbours, and close every [ and {.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put quotes around a value that holds ": ".',
  MULTILINE_IMPLICIT_KEY: 'Write "key: value", with a space after the colon.',
};

/** Only a show that has YAML loads the library, which the build has made one file of its 72. */
function yaml(): typeof Yaml {
  return createRequire(import.meta.url)(builtFile('yaml.cjs')) as typeof Yaml;
}

function nestingError(origin: Origin): UserError {
  return new UserError('this is nested too deeply', `The limit is ${LIMITS.nesting}.`, origin);
}

function sizeError(origin?: Origin): UserError {
  const fix = `The limit is ${MAX_VALUES}, with every alias written out.`;
  return new UserError('this file holds too many values', fix, origin);
}

interface Anchored {
  readonly node: TreeNode;
  readonly size: number;
}

class TreeBuilder {
  private readonly yaml = yaml();
  private readonly counter = new this.yaml.LineCounter();
  private readonly anchors = new Map<string, Anchored>();
  private size = 0;

  constructor(
    private readonly text: string,
    private readonly originOn: (line: number) => Origin,
    private readonly problems: Problems,
  ) {}

  build(): TreeNode | undefined {
    const composer = new this.yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
    const [document, ...others] = composer.compose(this.tokens(), true, this.text.length);
    const second = others.find(({ contents }) => contents && contents.range[0] < contents.range[1]);
    if (second) {
      const origin = this.originAt(second.range[0]);
      throw new UserError('a second YAML document starts here', 'Remove the ---.', origin);
    }
    // Later errors mostly follow from the first.
    for (const { message, code, pos } of document.errors.slice(0, 1)) {
      const fix = FIXES[code] ?? 'Check the indentation, brackets and quotes around this line.';
      throw new UserError(`this is not valid YAML: ${message}`, fix, this.originAt(pos[0]));
    }
    return this.convert(document.contents, this.originAt(0), '', 0);
  }

  /** Fed word by word, to stop at deep nesting before the library recurses into it. */
  private *tokens(): Generator<Yaml.CST.Token> {
    const parser = new this.yaml.Parser(this.counter.addNewLine);
    this.counter.addNewLine(0);
    for (const lexeme of new this.yaml.Lexer().lex(this.text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > LIMITS.nesting + 2)
        throw nestingError(this.originAt(parser.offset));
    }
    yield* parser.end();
  }

  private originAt(offset: number): Origin {
    const { line } = this.counter.linePos(Math.min(offset, this.text.length - 1));
    return this.originOn(line);
  }

  private count(size: number, origin: Origin): void {
    this.size += size;
    if (this.size > MAX_VALUES) throw sizeError(origin);
  }

  /** A collection takes the origin of its key, which is the line that people look for. */
  private convert(node: Yaml.ParsedNode | null, at: Origin, key: string, depth: number): TreeNode {
    if (!node) return { kind: 'text', text: '', origin: at };
    const { isAlias, isMap, isScalar } = this.yaml;
    const own = this.originAt(node.range[0]);
    if (isAlias(node)) return this.recall(node.source, own);
    if (depth > LIMITS.nesting) throw nestingError(own);
    const before = this.size;
    this.count(1, own);
    const origin = key ? at : own;
    let result: TreeNode;
    if (isScalar(node)) result = this.scalar(node, own);
    else if (isMap(node)) result = { kind: 'map', entries: this.entries(node, depth), origin };
    else result = this.list(node, origin, key, depth);
    if (node.anchor) this.anchors.set(node.anchor, { node: result, size: this.size - before });
    return result;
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

  private scalar({ source, type }: Yaml.Scalar.Parsed, origin: Origin): TextNode {
    if (type !== 'PLAIN') return { kind: 'text', text: source, quoted: true, origin };
    return { kind: 'text', text: /^(~|null)$/i.test(source) ? '' : trimLine(source), origin };
  }

  /** The number that YAML has split, if a comma and a digit follow the node directly. */
  private splitNumber(node: Yaml.ParsedNode | null): string | undefined {
    if (!this.yaml.isScalar(node) || node.type !== 'PLAIN') return undefined;
    const after = /^,\d+(?![\d.])/.exec(this.text.slice(node.range[1], node.range[1] + 40));
    const before = after && /(?<!\S)[+-]?\d+$/.exec(plainDashes(node.source));
    return before ? before[0] + after[0] : undefined;
  }

  private entries(map: Yaml.YAMLMap.Parsed, depth: number): Entry[] {
    const [own, merged]: Entry[][] = [[], []];
    for (let i = 0; i < map.items.length; i++) {
      const { key: keyNode, value } = map.items[i];
      const origin = this.originAt((keyNode ?? map).range[0]);
      const name = this.convert(keyNode, origin, '', depth + 1);
      if (name.kind !== 'text') throw new UserError('a key must be a word', 'Quote it.', origin);
      let node = this.convert(value, origin, name.text, depth + 1);
      const split = map.flow && !map.items[i + 1]?.value ? this.splitNumber(value) : undefined;
      if (split && node.kind === 'text') {
        // Joined again, it is refused or read by the same rules as on a line of its own.
        while (i + 1 < map.items.length && !map.items[i + 1].value) {
          const rest = map.items[++i].key;
          node = { ...node, text: this.text.slice(value?.range[0], rest.range[1]) };
        }
      }
      if (name.text !== '<<' || name.quoted) own.push({ key: name.text, node, origin });
      else for (const item of itemsOf(node)) if (item.kind === 'map') merged.push(...item.entries);
    }
    const taken = new Set(own.map(({ key }) => key));
    return [...merged.filter(({ key }) => !taken.has(key) && taken.add(key)), ...own];
  }

  private list(list: Yaml.YAMLSeq.Parsed, origin: Origin, key: string, depth: number): TreeNode {
    const items = list.items.map((item) => this.convert(item, origin, '', depth + 1));
    const listsChannels = /(channels|puts)$/i.test(key);
    const splitting = list.flow && !listsChannels && list.items.find((n) => this.splitNumber(n));
    const split = splitting && this.splitNumber(splitting);
    if (!split) return { kind: 'list', items, origin };
    // Among commas that a space follows, or within a line of words, it is no separator.
    if (/\S\s+[^\s\]]/.test(this.text.slice(list.range[0] + 1, list.range[1]))) {
      const error = decimalCommaError(split, '. For two values, put a space after the comma.');
      this.problems.catch(error, this.originAt(splitting.range[0]));
      return { kind: 'list', items, origin };
    }
    return { kind: 'list', items, origin, maybeDecimal: items.length === 2 ? split : undefined };
  }
}

/**
 * YAML as a tree with a line on every value. Read it with `Fields` and the readers of values.ts.
 * Undefined if it cannot be parsed.
 */
export function parseYamlTree(
  text: string,
  label: string,
  problems: Problems,
): TreeNode | undefined {
  // Word processors turn the dash of a list item into a longer one.
  const plain = plainSpaces(text).replace(/^( *)[\u2010-\u2015\u2212](?= )/gm, '$1-');
  const lines = plain.split('\n');
  const originOn = (line: number): Origin => ({
    file: label,
    line: Math.max(line, 1),
    text: lines[line - 1]?.slice(0, QUOTED_LENGTH),
  });
  return problems.attempt({ file: label }, () => {
    // Counting separators is far quicker than parsing what would be refused anyway.
    if (plain.split(/,|[:-]\s/, MAX_VALUES + 1).length > MAX_VALUES) throw sizeError();
    return (
      parseJsonTree(plain, originOn, MAX_VALUES) ??
      new TreeBuilder(plain, originOn, problems).build()
    );
  });
}
