import type { Atom, Envelope, Follower, Lfo, Modulator, StageName } from '../sdk/index.js';
import { formatAtoms, LFO_SHAPES, UserError } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { Fields, foldKey, type Entry, type MapNode, type TreeNode } from './tree.js';
import { atomsOf, chooseFrom, numberOf, numeric, textOf, type QuantityRule } from './values.js';

export const STAGES: readonly StageName[] = ['panner', 'panner/transform', 'aux/transform'];

const ADSR = ['attack', 'decay', 'sustain', 'release'] as const;
const KEYS = {
  lfo: ['lfo', 'hz', 'min', 'max', 'phase', 'width', 'seed'],
  envelope: ['envelope', ...ADSR, 'min', 'max'],
  follow: ['follow', 'stage', 'min', 'max'],
} as const;

type Kind = keyof typeof KEYS;
type Key = (typeof KEYS)[Kind][number];
type Shape<T extends Modulator> = Omit<T, 'min' | 'max'>;

const FRACTION = numeric({ min: 0, max: 1 });

function kindIn(word: string): Kind | undefined {
  return (['lfo', 'envelope', 'follow'] as const).find((kind) => kind === foldKey(word));
}

function readLfo(fields: Fields<Key>): Shape<Lfo> {
  return {
    kind: 'lfo',
    shape:
      fields.read('lfo', (node, key) => chooseFrom(LFO_SHAPES, textOf(node, key), key)) ?? 'sine',
    // It is sampled once a block, so much more would alias.
    hz: fields.read('hz', numeric({ min: 0, max: 200, unit: 'Hz' })) ?? 1,
    phase: fields.read('phase', numeric()) ?? 0,
    width: fields.read('width', FRACTION) ?? 0.5,
    seed: fields.read('seed', numeric({ min: 0, max: 2 ** 32 - 1, integer: true })) ?? 1,
  };
}

/** The four stages, whether they stand beside `envelope`, within it, or in a list. */
function stagesOf(fields: Fields<Key>, problems: Problems): Fields<Key> | undefined {
  return fields.read('envelope', (node, what) => {
    if (node.kind === 'map') return new Fields<Key>(node, what, ADSR, problems);
    if (node.kind === 'text' && foldKey(node.text) === 'adsr') return fields;
    if (node.kind === 'text' || node.items.length !== ADSR.length) {
      throw new UserError(
        'an envelope needs an attack, a decay, a sustain and a release',
        'Write [0.1, 0.2, 0.7, 1], with points and not decimal commas, or give them as keys.',
      );
    }
    const { items, origin } = node;
    const entries = ADSR.map((key, i) => ({ key, node: items[i], origin }));
    return new Fields<Key>({ kind: 'map', entries, origin }, what, ADSR, problems);
  });
}

function readEnvelope(fields: Fields<Key>, problems: Problems): Shape<Envelope> {
  const stages = stagesOf(fields, problems);
  const from = (key: Key): Fields<Key> => (stages?.get(key) ? stages : fields);
  const time = (key: Key): number | undefined =>
    from(key).read(key, numeric({ min: 0.001, max: 10, unit: 's' }));
  return {
    kind: 'envelope',
    attack: time('attack') ?? 0.01,
    decay: time('decay') ?? 0.1,
    sustain: from('sustain').read('sustain', FRACTION) ?? 1,
    release: time('release') ?? 0.1,
  };
}

function readFollower(fields: Fields<Key>): Shape<Follower> {
  const stage = fields.read('stage', (node, key) => chooseFrom(STAGES, textOf(node, key), key));
  if (!fields.get('follow')) {
    throw new UserError('follow names no output', 'Name a modulation output of the patch.');
  }
  const output = fields.read('follow', textOf) ?? '';
  return { kind: 'follow', stage: stage ?? 'aux/transform', output };
}

/** `rule` is the range of the value that it drives. What is wrong goes to `problems` or is thrown. */
export function readModulator(
  node: MapNode,
  what: string,
  rule: QuantityRule,
  problems: Problems,
): Modulator {
  const kind = node.entries.map(({ key }) => kindIn(key)).find(Boolean);
  if (!kind) {
    throw new UserError(
      `${what} must be a number, or a modulator with one of the keys lfo, envelope and follow`,
      'For example: { lfo: sine, hz: 0.5, min: 0, max: 1 }',
    );
  }
  const fields = new Fields<Key>(node, `the ${kind} of ${what}`, KEYS[kind], problems);
  const shape =
    kind === 'lfo'
      ? readLfo(fields)
      : kind === 'envelope'
        ? readEnvelope(fields, problems)
        : readFollower(fields);
  const min = fields.read('min', numeric(rule)) ?? 0;
  const finite = rule.min === -Infinity ? { ...rule, min: undefined } : rule;
  const max = fields.read('max', numeric(finite)) ?? 0;
  if (!fields.hasStrays && !(fields.get('min') && fields.get('max'))) {
    throw new UserError(`the ${kind} needs a min and a max`, 'They are the values that it spans.');
  }
  return { ...shape, min, max };
}

/** `lfo sine hz 2 min 0 max 1` as the map that YAML would give. */
function toMap(kind: Kind, words: readonly Atom[], origin: TreeNode['origin']): MapNode {
  const entry = (key: string, value: Atom): Entry => {
    const text = typeof value === 'string' ? value : formatAtoms([value]);
    return { key, node: { kind: 'text', text, quoted: true, origin }, origin };
  };
  const startsWithKey = KEYS[kind].some((key) => key === String(words[0]).toLowerCase());
  const named = !startsWithKey;
  const pairs = [kind, ...(named ? [] : [kind === 'envelope' ? 'adsr' : '']), ...words];
  const entries: Entry[] = [];
  for (let i = 0; i < pairs.length; i += 2) {
    if (i + 1 === pairs.length) {
      throw new UserError(
        `"${pairs[i]}" has no value`,
        'Write a modulator as in "lfo sine hz 0.5 min 1 max 4".',
      );
    }
    entries.push(entry(String(pairs[i]), pairs[i + 1]));
  }
  return { kind: 'map', entries, origin };
}

/**
 * Reads `lfo sine hz 0.5 min 1 max 4`, `envelope attack 0.1 min 0 max 1` or `follow level min 0
 * max 1`. Undefined if the first word starts no modulator; throws a `UserError` if it is faulty.
 */
export function parseModulator(
  atoms: readonly Atom[],
  rule: QuantityRule = { min: -Infinity },
): Modulator | undefined {
  const [first, ...words] = atoms;
  const kind = typeof first === 'string' ? kindIn(first) : undefined;
  if (!kind) return undefined;
  const problems = new Problems();
  const modulator = readModulator(toMap(kind, words, { file: '' }), 'this value', rule, problems);
  // The caller knows the line or the sender.
  for (const { message, fix } of problems.errors) throw new UserError(message, fix);
  return modulator;
}

/** A modulator in either of its forms, or undefined if the value is none. */
export function modulatorIn(
  node: TreeNode,
  what: string,
  rule: QuantityRule,
  problems: Problems,
): Modulator | undefined {
  if (node.kind === 'map') return readModulator(node, what, rule, problems);
  return node.kind === 'text' ? parseModulator(atomsOf(node, what), rule) : undefined;
}

export function valueOf(
  node: TreeNode,
  what: string,
  rule: QuantityRule,
  problems: Problems,
): number | Modulator {
  return modulatorIn(node, what, rule, problems) ?? numberOf(node, what, rule);
}
