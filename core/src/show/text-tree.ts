import { LIMITS, UserError, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { foldKey, MAX_FAULTS, type Entry, type MapNode, type TreeNode } from './tree.js';
import { checkLineLength, plainSpaces, QUOTED, trimLine, unquote } from './words.js';

// Asset Manager's syntax: `Name { ... }` sections of `key = value` lines, with `//` comments.

const COMMENT = String.raw`(?<!\w:)\/\/.*|^\s*#.*|(?<=\s)#(?:\s.*|$)`;
/** A comma parts two settings only where another `key =` follows it. */
const MARK = new RegExp(String.raw`${QUOTED}|(${COMMENT})|([{}=;]|,(?=\s*[a-z]\w*\s*=))`, 'gi');
const SECTION_NAME = /^[a-z][\w .-]*$/i;
const INNER_SECTIONS = ['transform', 'insert'];
const TOP_SECTIONS = ['configs', 'projects', 'project', 'panner', 'aux'];

/** Where a setting or a section lies in the text. `inner` is where its value or its content starts. */
export interface Extent {
  readonly start: number;
  readonly inner: number;
  end: number;
}

interface OpenSection {
  readonly extent: Extent;
  readonly name: string;
  readonly entries: Entry[];
  readonly origin: Origin;
}

class TextParser {
  private readonly root: Entry[] = [];
  private readonly open: OpenSection[] = [];
  /** A name on a line of its own, whose `{` may be on the next. */
  private pending?: { readonly name: string; readonly origin: Origin; readonly start: number };
  private above: string[] = [];
  private inBlockComment = false;
  private added = 0;

  constructor(
    private readonly problems: Problems,
    private readonly extents?: Map<TreeNode, Extent>,
  ) {}

  private get entries(): Entry[] {
    return this.open.at(-1)?.entries ?? this.root;
  }

  /** `offset` is where the line starts in the text. */
  readLine(written: string, origin: Origin, offset: number): void {
    checkLineLength(written);
    const line = this.skipBlockComment(plainSpaces(written), origin);
    // A statement runs from `start`; `equals` is its first `=`, and `braces` are those of a value.
    let [start, equals, braces] = [0, -1, 0];
    const firstWord = (from: number, to: number): number =>
      offset + from + Math.max(0, line.slice(from, to).search(/\S/));
    const finish = (end: number): void => {
      if (equals < 0) this.stray(trimLine(line.slice(start, end)), origin, firstWord(start, end));
      else {
        const [text, inner] = [trimLine(line.slice(equals + 1, end)), firstWord(equals + 1, end)];
        const node = { kind: 'text', text, origin } as const;
        this.extents?.set(node, { start: firstWord(start, end), inner, end: inner + text.length });
        this.setting(line.slice(start, equals), node);
      }
      [start, equals, braces] = [end + 1, -1, 0];
    };
    for (const { 1: comment, 2: mark, index } of line.matchAll(MARK)) {
      if (comment) {
        finish(index);
        return this.comment(comment.replace(/^\s*(\/\/|#)/, '').trimEnd(), origin);
      } else if (mark === '=') {
        if (equals < 0) equals = index;
      } else if (mark === '{') {
        const name = unquote(line.slice(start, index).trim().replace(/[=:]$/, '').trim());
        // People who know JSON write `Configs = {`, but a value may start with a brace too.
        const isValue =
          equals >= 0 && this.open.length > 0 && !INNER_SECTIONS.includes(foldKey(name));
        if (!isValue && (name === '' || SECTION_NAME.test(name))) {
          this.openSection(name, origin, firstWord(start, index + 1), offset + index + 1);
          [start, equals] = [index + 1, -1];
        } else braces++;
      } else if (mark === '}' && braces > 0) {
        braces--;
      } else if (mark) {
        finish(index);
        if (mark === '}') this.closeSection(origin, offset + index + 1);
      }
    }
    finish(line.length);
  }

  finish(): Entry[] {
    this.refusePending();
    this.refuseUnclosed();
    return this.root;
  }

  /** Refused once and then skipped, so that what it holds raises no further errors. */
  private skipBlockComment(line: string, origin: Origin): string {
    const start = this.inBlockComment ? 0 : line.search(/(?<!\S)\/\*(?![/\w]*\/\w)/);
    if (start < 0 || /\/\/|["“#]/.test(line.slice(0, start))) return line;
    if (!this.inBlockComment) {
      this.problems.error('/* */ comments are not supported', 'Start a comment with //.', origin);
    }
    const end = line.indexOf('*/', start);
    this.inBlockComment = end < 0;
    return line.slice(0, start) + (end < 0 ? '' : line.slice(end + 2));
  }

  private comment(text: string, origin: Origin): void {
    const last = this.entries.at(-1);
    if (last?.origin !== origin) this.above.push(text);
    else this.entries[this.entries.length - 1] = { ...last, beside: text };
  }

  private add(entry: Entry): void {
    if (++this.added > LIMITS.configSettings)
      throw new UserError(
        'the file has too many settings',
        `The limit is ${LIMITS.configSettings}.`,
      );
    this.entries.push({ ...entry, above: this.above });
    this.above = [];
  }

  private setting(written: string, node: TreeNode): void {
    const { origin } = node;
    this.refusePending();
    const key = unquote(written.trim());
    if (key === '') this.problems.error('there is no key before "="', 'Write key = value.', origin);
    else this.add({ key, node, origin });
  }

  private stray(text: string, origin: Origin, start: number): void {
    if (text === '') return;
    this.refusePending();
    this.pending = { name: text, origin, start };
  }

  private refusePending(): void {
    if (!this.pending) return;
    const { name, origin } = this.pending;
    const parts = /^([a-z/][^\s:]*)[\s:]+(\S.{0,60})$/i.exec(name);
    const fix = parts
      ? `Did you mean "${parts[1]} = ${parts[2]}"? A comment starts with //.`
      : 'A section starts with its name and {. A comment starts with //.';
    this.problems.error('expected "key = value"', fix, origin);
    this.pending = undefined;
  }

  private refuseUnclosed(): void {
    for (const { name, origin } of this.open.splice(0)) {
      this.problems.error(`the ${name} section is never closed`, 'End it with }.', origin);
    }
  }

  private openSection(written: string, at: Origin, from: number, inner: number): void {
    if (written) this.refusePending();
    const { name, origin, start } = this.pending ?? { name: written, origin: at, start: from };
    this.pending = undefined;
    if (TOP_SECTIONS.includes(foldKey(name))) this.refuseUnclosed();
    if (this.open.length >= LIMITS.nesting) {
      throw new UserError('sections are nested too deeply', `The limit is ${LIMITS.nesting}.`);
    }
    const entries: Entry[] = [];
    const [node, extent] = [
      { kind: 'map', entries, origin } as const,
      { start, inner, end: inner },
    ];
    this.extents?.set(node, extent);
    if (name) this.add({ key: name, node, origin });
    else this.problems.error('this section has no name', 'Put its name before the {.', origin);
    this.open.push({ name: name || 'unnamed', entries, origin, extent });
  }

  private closeSection(origin: Origin, end: number): void {
    this.refusePending();
    const section = this.open.pop();
    if (section) section.extent.end = end;
    else
      this.problems.error('this } closes no section', 'Remove it, or add the missing {.', origin);
  }
}

/** Faulty lines are left out. Undefined if the file is beyond a limit. An editor gives `extents` to fill. */
export function parseTextTree(
  text: string,
  label: string,
  problems: Problems,
  extents?: Map<TreeNode, Extent>,
): MapNode | undefined {
  const parser = new TextParser(problems, extents);
  let offset = 0;
  const before = problems.errors.length;
  for (const [index, line] of text.split('\n').entries()) {
    const origin = { file: label, line: index + 1, text: line };
    try {
      parser.readLine(line, origin, offset);
      offset += line.length + 1;
      if (problems.errors.length - before < MAX_FAULTS) continue;
      throw new UserError('reading stopped here, after too many faults', 'Is it the right file?');
    } catch (error) {
      return problems.catch(error, origin);
    }
  }
  return { kind: 'map', entries: parser.finish(), origin: { file: label } };
}
