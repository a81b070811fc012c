import { formatProblem, type Problem, type Steps } from 'periphon/sdk';
import { parseYaml } from '../../core/src/show/yaml-value.js';
import { collect } from '../../plugins/cues/src/book/field.js';
import { Kinds } from '../../plugins/cues/src/book/kinds.js';
import { readBook } from '../../plugins/cues/src/book/read-book.js';

export function atOnce<T>(steps: Steps<T>): T {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** A cue file's text as the host's reader and the plugin make it out, with no show around it. */
export function read(text: string) {
  const problems: Problem[] = [];
  const root = collect(problems, () => parseYaml(text, 'cues.yaml')).at(0);
  const book = root && atOnce(readBook(root, '/P', problems, new Kinds()));
  return { book: book!, errors: problems.map((problem) => formatProblem(problem)) };
}
