import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { formatProblem, toProblem, UserError } from 'periphon/sdk';
import type { Host, Problem, ProjectInfo } from 'periphon/sdk';
import { cueFileOf, type Library } from '../book/library.js';
import { CUE_FILE, VERSION } from '../book/lookup.js';
import { library as load } from '../lazy.js';
import { findProject, type Book } from '../service/index.js';
import { Draft } from './draft.js';

/** Makes a change to the players' book, and passes on the change's report. */
export type Edit = (change: (draft: Draft) => string) => string;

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
export function fileEditor(host: Pick<Host, 'projects' | 'mode'>, library: Library): Edit {
  return (change) => {
    const project = findProject(host.projects, library.current?.base);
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
  };
}
