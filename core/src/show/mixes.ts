import { LIMITS } from '../sdk/index.js';
import { readInserts } from './inserts.js';
import type { MixConfig } from './model.js';
import { Names } from './names.js';
import { listIn, readDestinations, readValues, VALUE_KEYS, type SourceContext } from './sources.js';
import { Fields, type TreeNode } from './tree.js';
import { booleanOf } from './values.js';

const KEYS = ['name', 'inserts', 'to', 'mute', ...VALUE_KEYS] as const;

/** The `mixes` of project.yaml. A faulty one stays, so that the sends to it raise no more errors. */
export function readMixes(list: TreeNode | undefined, context: SourceContext): MixConfig[] {
  const { problems } = context;
  const names = new Names('mix', 0);
  const twice = 'Start each mix with "- ", and give each key once.';
  return listIn(list, 'mix', LIMITS.mixes, problems).flatMap((item) => {
    const { origin } = item;
    const fields = new Fields(item, 'a mix', KEYS, problems, { twice });
    if (!fields.get('name') && !fields.hasStrays)
      problems.error('this mix has no name', 'Sends reach it by name, as in "name: hall".', origin);
    const name = fields.read('name', (node) => names.read(node, 0));
    const rest = {
      inserts: readInserts(fields.all('inserts'), problems),
      to: readDestinations(fields, 'mix', origin, context) ?? [],
      mute: fields.read('mute', booleanOf) ?? false,
      values: readValues(fields, 'mix', problems),
    };
    return name === undefined ? [] : { name, origin, ...rest };
  });
}
