import { LIMITS, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { InsertConfig, Sidechain } from './model.js';
import { Names } from './names.js';
import { readParameters } from './parameters.js';
import { PATCH_LINES, patchOf, readPatch } from './patch-lines.js';
import { Fields, type TreeNode } from './tree.js';
import { booleanOf, textOf } from './values.js';

// The `inserts` of project.yaml, and the `Insert` sections of a project's config.

const KEYS = ['patch', 'msg', 'name', 'parameters', 'bypass', 'sidechain'] as const;

function sidechainOf(node: TreeNode, what: string): Sidechain {
  const text = textOf(node, what).trim();
  const mix = /^mix\s+(.+)$/i.exec(text)?.[1];
  return { kind: mix ? 'mix' : 'source', name: mix ?? text, origin: node.origin };
}

function readInsert(
  item: TreeNode,
  place: number,
  names: Names,
  problems: Problems,
): InsertConfig | undefined {
  if (item.kind !== 'map')
    return { patch: patchOf(item, 'an insert'), parameters: [], bypass: false };
  const fields = new Fields(item, 'an insert', KEYS, problems, PATCH_LINES);
  if (!fields.get('patch') && !fields.hasStrays)
    throw new UserError('this insert has no patch', 'Name one, such as "delay 100" or "eq".');
  const patch = readPatch(fields, problems);
  const parameters = readParameters(fields.get('parameters'), 'parameters', problems);
  const bypass = parameters.find(({ id }) => id.toLowerCase() === 'bypass');
  const rest = {
    name: fields.read('name', (node) => names.read(node, place)),
    parameters: parameters.filter((one) => one !== bypass),
    bypass:
      fields.read('bypass', booleanOf) ?? [true, 1, 'on', 'yes'].some((on) => on === bypass?.value),
    sidechain: fields.read('sidechain', sidechainOf),
  };
  return patch && { patch, ...rest };
}

/** A faulty insert is left out. */
export function readInserts(items: readonly TreeNode[], problems: Problems): InsertConfig[] {
  if (items.length > LIMITS.inserts) {
    const fix = `The limit is ${LIMITS.inserts} in a row.`;
    problems.error(
      `there are too many inserts: ${items.length}`,
      fix,
      items[LIMITS.inserts].origin,
    );
    return [];
  }
  const names = new Names('insert', items.length);
  return items.flatMap(
    (item, i) =>
      problems.attempt(item.origin, () => readInsert(item, i + 1, names, problems)) ?? [],
  );
}
