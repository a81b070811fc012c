import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { formatProblem, toProblem, UserError } from 'periphon/sdk';
import type { Problem, ProjectInfo } from 'periphon/sdk';
import type { Document, Node, YAMLSeq } from 'yaml';
import type { Desk } from '../desk.js';
import { library as load } from '../lazy.js';
import { cueFileOf } from './library.js';
import { CUE_FILE, VERSION, type Book, type Place } from './model.js';

const STYLE = { lineWidth: 0 };

/** The writer has its own ideas of spacing. Lines that say what they said get their old form back. */
function keepSpelling(original: string, before: string, after: string): string {
  const meaning = (line: string): string => line.replace(/\s+/g, '');
  const spellings = new Map<string, string[]>();
  const [written, tidied] = [original, before].map((text) => text.split('\n').filter(meaning));
  const indent = (line: string): number => line.search(/\S/);
  if (written.length !== tidied.length) return after;
  tidied.forEach((line, i) => {
    const same = meaning(line) === meaning(written[i]) && indent(line) === indent(written[i]);
    spellings.set(line, [...(spellings.get(line) ?? []), same ? written[i] : line]);
  });
  return after.replace(/^.+$/gm, (line) => spellings.get(line)?.shift() ?? line);
}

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

function save(project: ProjectInfo, text: string): void {
  const file = cueFileOf(project);
  try {
    const old = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
    // A code page can only be guessed, and saving would make a wrong guess permanent.
    if (!isUtf8(old)) throw new UserError('it is not UTF-8, and must first be saved as that');
    const windows = old.includes('\r');
    fs.mkdirSync(path.dirname(file), { recursive: true });
    load('write-file-atomic').sync(file, windows ? text.replaceAll('\n', '\r\n') : text);
  } catch (error) {
    throw new UserError(
      `cannot save ${project.files.label(file)}: ${toProblem(error).message}`,
      'The file and the cues are as they were.',
    );
  }
}

/**
 * Changes the cue file as it is on disk, so that an edit made there since is not lost. The result
 * must be sound, or nothing changes. A render keeps its changes to itself.
 */
export function edit(desk: Desk, change: (draft: Draft) => string): string {
  const { host, library, points } = desk;
  const project = points.project(library.current?.base);
  const parse = (text: string, refusal: string): Book => {
    const problems: Problem[] = [];
    const book = library.parse(project, text, problems);
    if (book) return book;
    throw new UserError(refusal, problems.map((problem) => formatProblem(problem)).join('\n'));
  };
  const live = host.mode === 'run';
  const text =
    (live ? library.readText(project) : library.textOf(project.base)) ?? `version: ${VERSION}\n`;
  const book = parse(text, `${CUE_FILE} must be mended before it can be changed`);
  const document = load('yaml').parseDocument(text);
  const before = document.toString(STYLE);
  const report = change(new Draft(book, document));
  const after = document.toString(STYLE);
  const changed = after === before ? text : keepSpelling(text, before, after);
  const next = parse(changed, 'that would break the cues, so nothing was changed');
  if (live && changed !== text) save(project, changed);
  library.put(project.base, next, changed);
  return report;
}
