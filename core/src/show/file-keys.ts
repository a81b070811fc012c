import { LIMITS, parseTimecode, UserError } from '../sdk/index.js';
import type { PlaySettings } from './model.js';
import type { Fields, TreeNode } from './tree.js';
import { booleanIn, numberOf, numeric, textOf } from './values.js';

// The keys that say how a source's file is played.

export const FILE_KEYS = [
  'start',
  'end',
  'rate',
  'loop_start',
  'loop_end',
  'width',
  'format',
  'chase',
] as const;

const TIME = numeric({ min: 0, unit: 's' });

/** Undefined for once. 1 is true here, as it is for every other switch. */
function lapsOf(node: TreeNode, what: string): PlaySettings['loop'] {
  const text = textOf(node, what);
  const on = booleanIn(text);
  if (on !== undefined) return on || undefined;
  if (/^[\d.+-]/.test(text)) return numberOf(node, what, { min: 0, max: 1e9, integer: true });
  throw new UserError(
    `${what} cannot be "${text}"`,
    'Give true, false, or how often it plays in all.',
  );
}

function timecodeOf(node: TreeNode, what: string): string {
  const text = textOf(node, what).trim();
  parseTimecode(text, what);
  return text;
}

export function readPlaySettings<Key extends string>(
  fields: Fields<Key | (typeof FILE_KEYS)[number] | 'loop'>,
): PlaySettings {
  return {
    start: fields.read('start', TIME),
    end: fields.read('end', TIME),
    rate: fields.read('rate', numeric(LIMITS.rate)),
    loop: fields.read('loop', lapsOf),
    loopStart: fields.read('loop_start', TIME),
    loopEnd: fields.read('loop_end', TIME),
    chase: fields.read('chase', timecodeOf),
  };
}
