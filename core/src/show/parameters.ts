import { LIMITS, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { ParameterConfig } from './model.js';
import { modulatorIn } from './modulator.js';
import { entriesOf, type TreeNode } from './tree.js';
import { textOf } from './values.js';
import { splitWords, toArgument } from './words.js';

function parameterOf(node: TreeNode, id: string, problems: Problems): ParameterConfig['value'] {
  // On its own, a word such as `envelope` is the name of a choice.
  const isWord = node.kind === 'text' && !node.text.includes(' ');
  const modulator = !isWord && modulatorIn(node, id, { min: -Infinity }, problems);
  if (modulator) return modulator;
  const text = textOf(node, id);
  if (node.kind === 'text' && node.quoted) return text;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const atoms = splitWords(text).map(toArgument);
  if (atoms.length === 0) throw new UserError(`${id} has no value`, 'Give it one, or remove it.');
  return atoms.length === 1 ? atoms[0] : text;
}

/** A map of a patch's parameters. Only the patch knows what they may be. */
export function readParameters(
  map: TreeNode | undefined,
  what: string,
  problems: Problems,
): ParameterConfig[] {
  const entries = problems.attempt(map?.origin, () => entriesOf(map, what)) ?? [];
  if (entries.length > LIMITS.parameters) {
    const fix = `The limit is ${LIMITS.parameters}.`;
    problems.error(`there are too many parameters: ${entries.length}`, fix, map?.origin);
    return [];
  }
  return entries.flatMap(({ key: id, node, origin }) => {
    const value = problems.attempt(origin, () => parameterOf(node, id, problems));
    return value === undefined ? [] : { id, value, origin };
  });
}
