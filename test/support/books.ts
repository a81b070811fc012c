import { formatProblem, type Problem } from 'periphon/sdk';
import { parseYaml } from '../../core/src/show/yaml-value.js';
import { collect } from '../../plugins/cues/src/book/field.js';
import { readBook } from '../../plugins/cues/src/book/read-book.js';

/** A cue file's text as the host's reader and the plugin make it out, with no show around it. */
export function read(text: string) {
  const problems: Problem[] = [];
  const root = collect(problems, () => parseYaml(text, 'cues.yaml')).at(0);
  const book = root && readBook(root, '/P', problems);
  return { book: book!, errors: problems.map((problem) => formatProblem(problem)) };
}
