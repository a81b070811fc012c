import { formatAtoms, LIMITS, UserError, type Origin } from '../sdk/index.js';
import type { TreeNode } from './tree.js';

/** A value that a plugin or a message gave, as if a file had held it. */
export function treeOf(value: unknown, origin: Origin, depth = 0): TreeNode {
  if (depth > LIMITS.nesting)
    throw new UserError('it is nested too deeply', `The limit is ${LIMITS.nesting}.`, origin);
  const inner = (one: unknown): TreeNode => treeOf(one, origin, depth + 1);
  if (Array.isArray(value)) return { kind: 'list', items: value.map(inner), origin };
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).map(([key, one]) => ({ key, node: inner(one), origin }));
    return { kind: 'map', entries, origin };
  }
  const text = typeof value === 'number' ? formatAtoms([value]) : String(value ?? '');
  return { kind: 'text', text, origin };
}
