import { UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { PatchConfig } from './model.js';
import { itemsOf, type Entry, type Fields, type TreeNode } from './tree.js';
import { messageOf, plural } from './values.js';

// A section's `patch =` line and its `msg =` lines.

export const PATCH_LINES = { repeat: ['patch', 'msg'] } as const;

export function patchOf(node: TreeNode, what: string): PatchConfig {
  const [name, ...args] = messageOf(node, what);
  if (typeof name === 'string' && name) return { name, args, origin: node.origin, messages: [] };
  throw new UserError(
    `${what} must start with the name of a patch`,
    '`periphon plugin list` shows what is installed.',
  );
}

/** A later `patch` line replaces an earlier one, along with the messages above it. */
export function linesInForce<T extends Entry>(entries: readonly T[], keyOf: (e: T) => string): T[] {
  const first = entries.findIndex((entry) => keyOf(entry) === 'patch');
  const last = entries.findLastIndex((entry) => keyOf(entry) === 'patch');
  const replaced = (entry: T): boolean => ['patch', 'msg'].includes(keyOf(entry));
  return entries.filter((entry, index) => first === last || index >= last || !replaced(entry));
}

export function readPatch<Key extends string>(
  fields: Fields<Key | 'patch'>,
  problems: Problems,
): PatchConfig | undefined {
  const messagesIn = (entries: readonly Entry[]): TreeNode[] =>
    entries.flatMap(({ key, node }) => (key === 'msg' ? itemsOf(node) : []));
  const inForce = messagesIn(linesInForce(fields.entries, ({ key }) => key));
  const patches = fields.entries.filter(({ key }) => key === 'patch');
  if (patches.length > 1) {
    const [earlier, later] = patches.slice(-2);
    const dropped = messagesIn(fields.entries).length - inForce.length;
    const withIt = dropped > 0 ? `, and drops the ${plural(dropped, 'msg line')} above it` : '';
    problems.warn(
      `this second patch replaces the one on line ${earlier.origin.line}${withIt}`,
      'Comment out the patch that you do not use, and its msg lines.',
      later.origin,
    );
  }
  const patch = fields.read('patch', patchOf);
  const messages = inForce.flatMap((node) => {
    const value = problems.attempt(node.origin, () => messageOf(node, 'msg'));
    return value?.length ? { value, origin: node.origin } : [];
  });
  return patch && { ...patch, messages };
}
