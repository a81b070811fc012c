import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { didYouMean, formatProblem, isUserError, UserError, type Origin } from './errors.js';
import { LIMITS } from './limits.js';
import type { ChoiceParameter, FloatParameter, Parameter, Parameters } from './parameters.js';

const TYPES = ['float', 'boolean', 'choice'];
const FIELDS = [
  ...['id', 'name', 'type', 'description', 'defaultValue', 'min', 'max', 'unit', 'midpoint'],
  ...['interval', 'fractionDigits', 'choices', 'defaultValueIndex'],
];
const SHAPE = 'Write {"parameters": [{"id": "GAIN", "name": "Gain", "type": "float"}]}.';

type Locate = (offset: number) => Origin;

// Loaded on first use: every audio thread imports the SDK, and few of them read this format.
const jsonc = (): typeof Jsonc => createRequire(import.meta.url)('jsonc-parser');

/** One object of the `parameters` list. A field that is `null` counts as left out. */
class Entry {
  private readonly fields = new Map<string, Jsonc.Node>();

  constructor(
    private readonly node: Jsonc.Node,
    private readonly locate: Locate,
  ) {
    if (node.type !== 'object') this.refuse('', 'a parameter must be an object', SHAPE);
    for (const { children: [key, value] = [] } of node.children ?? []) {
      const repeated = this.fields.has(key.value);
      if (value.type !== 'null') this.fields.set(key.value, value);
      if (repeated) this.refuse(key.value, `"${key.value}" is given twice`, 'Keep one of them.');
      // Other tools keep fields of their own here, so only a near miss is taken for a mistake.
      const meant = FIELDS.includes(key.value) ? '' : didYouMean(key.value, FIELDS);
      if (meant || key.value === 'default') {
        this.refuse(key.value, `unknown field "${key.value}"`, meant || 'Write "defaultValue".');
      }
    }
  }

  refuse(field: string, message: string, fix: string): never {
    const { offset } = this.fields.get(field) ?? this.node;
    throw new UserError(message, fix.trim(), this.locate(offset));
  }

  /** `kind` says in words what `accepts` takes. */
  get<T>(field: string, kind: string, accepts: (value: unknown) => value is T): T | undefined {
    const node = this.fields.get(field);
    if (!node) return undefined;
    const value: unknown = jsonc().getNodeValue(node);
    if (accepts(value)) return value;
    const shown = typeof value === 'number' ? value : JSON.stringify(value).slice(0, 60);
    return this.refuse(field, `"${field}" cannot be ${shown}`, `Give ${kind}.`);
  }

  /** On one line, for a label. Empty text counts as left out. */
  text(field: string): string | undefined {
    const text = this.get(field, 'text in double quotes', isText);
    return text?.replace(/[\s\p{Cc}]+/gu, ' ').trim() || undefined;
  }

  required(field: string): string {
    return this.text(field) ?? this.refuse('', `this parameter has no "${field}"`, SHAPE);
  }

  number(field: string, kind = 'a number', test?: (value: number) => boolean): number | undefined {
    return this.get(
      field,
      kind,
      (value): value is number =>
        typeof value === 'number' && Number.isFinite(Math.fround(value)) && (test?.(value) ?? true),
    );
  }

  count(field: string, most: number): number | undefined {
    const kind = `a whole number from 0 up to ${most}`;
    return this.number(field, kind, (n) => Number.isInteger(n) && n >= 0 && n <= most);
  }
}

const isText = (value: unknown): value is string => typeof value === 'string';

function readFloat(entry: Entry): FloatParameter {
  const [min, max] = [entry.number('min') ?? 0, entry.number('max') ?? 1];
  if (min >= max) {
    entry.refuse('min', `the range from ${min} to ${max} is empty`, 'Give a "max" above "min".');
  }
  const within = `a number from ${min} up to ${max}`;
  const between = `a number between ${min} and ${max}`;
  return {
    type: 'float',
    min,
    max,
    default:
      entry.number('defaultValue', within, (n) => n >= min && n <= max) ??
      Math.min(Math.max(0, min), max),
    unit: entry.text('unit'),
    midpoint: entry.number('midpoint', between, (n) => n > min && n < max),
    // An interval of 0 is how JUCE spells a fader with no steps.
    interval:
      entry.number('interval', `a step up to ${max - min}`, (n) => n >= 0 && n <= max - min) ||
      undefined,
    fractionDigits: entry.count('fractionDigits', 20),
  };
}

function readChoice(entry: Entry): ChoiceParameter {
  const kind = 'a list of different names, such as ["Sine", "Saw"]';
  const isList = (value: unknown): value is string[] =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every(isText) &&
    new Set(value).size === value.length;
  const choices =
    entry.get('choices', kind, isList) ??
    entry.refuse('', 'this choice has no "choices"', `Give ${kind}.`);
  const index = entry.count('defaultValueIndex', choices.length - 1);
  const value = entry.get(
    'defaultValue',
    `one of ${choices.join(', ')}, or its index`,
    (given): given is string | number =>
      isText(given) ? choices.includes(given) : typeof given === 'number' && given in choices,
  );
  const named = typeof value === 'number' ? choices[value] : value;
  if (index !== undefined && named !== undefined && named !== choices[index]) {
    const message = '"defaultValue" and "defaultValueIndex" name different choices';
    entry.refuse('defaultValue', message, 'Keep one of them.');
  }
  return { type: 'choice', choices, default: named ?? choices[index ?? 0] };
}

function readParameter(entry: Entry): Parameter {
  const described = { name: entry.required('name'), description: entry.text('description') };
  const type = entry.required('type').toLowerCase();
  if (type === 'float') return { ...readFloat(entry), ...described };
  if (type === 'choice') return { ...readChoice(entry), ...described };
  if (type !== 'boolean') {
    const meant = didYouMean(type, TYPES);
    entry.refuse('type', `unknown type "${type}"`, `${meant}The types are ${TYPES.join(', ')}.`);
  }
  const isSwitch = (value: unknown): value is boolean | number =>
    typeof value === 'boolean' || value === 0 || value === 1;
  const value = entry.get('defaultValue', 'true or false', isSwitch);
  return { type: 'boolean', default: Boolean(value), ...described };
}

/** `taken` holds the ids so far in capitals, as their generated constants spell them. */
function readId(entry: Entry, taken: Set<string>): string {
  const id = entry.required('id');
  if (!/^[A-Za-z]\w*$/.test(id)) {
    const fix = 'Start with a letter, and go on with letters, digits and underscores.';
    entry.refuse('id', `the id "${id}" is not an identifier`, fix);
  }
  if (taken.has(id.toUpperCase())) {
    entry.refuse('id', `the id "${id}" is used twice`, 'Ids must differ by more than letter case.');
  }
  taken.add(id.toUpperCase());
  return id;
}

function parseList(text: string, locate: Locate): Jsonc.Node[] {
  const errors: Jsonc.ParseError[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (token.length === 1) depth--;
    if (depth > LIMITS.nesting) throw new UserError('nested too deeply', SHAPE, locate(index));
  }
  const root = jsonc().parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const [{ error, offset }] = errors;
    const cause = jsonc()
      .printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&');
    const fix =
      'Check the commas, brackets and straight double quotes here. Decimals take a point.';
    throw new UserError(`this is not valid JSON: ${cause.toLowerCase()}`, fix, locate(offset));
  }
  const list = root && jsonc().findNodeAtLocation(root, ['parameters']);
  if (list?.type === 'array') return list.children ?? [];
  throw new UserError('there is no "parameters" list', SHAPE, locate(list?.offset ?? 0));
}

/**
 * Reads the text of a parameters.json, the format of bbx_audio. A parameter's index is its place in
 * the list. Throws one `UserError` that names every faulty parameter, with its line in `file`.
 */
export function parseParameters(text: string, file = 'parameters.json'): Parameters {
  const json = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const locate: Locate = (offset) => {
    const line = json.slice(0, offset).split('\n').length;
    return { file, line, text: json.split('\n', line).at(-1) };
  };
  const parameters: Record<string, Parameter> = {};
  const taken = new Set<string>();
  const problems: UserError[] = [];
  for (const node of parseList(json, locate)) {
    try {
      const entry = new Entry(node, locate);
      parameters[readId(entry, taken)] = readParameter(entry);
    } catch (error) {
      if (!isUserError(error)) throw error;
      if (problems.push(error) === 50) break;
    }
  }
  if (problems.length === 0) return parameters;
  const [{ message, fix, origin }, ...others] = problems;
  throw new UserError(message, [fix, ...others.map((p) => formatProblem(p))].join('\n'), origin);
}
