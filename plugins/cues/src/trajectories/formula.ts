import type jsep from 'jsep';
import { didYouMean, UserError } from 'periphon/sdk';
import { library } from '../lazy.js';

export type Formula = (t: number) => number;

/** Short enough that no nesting can exhaust the stack. */
const MAX_LENGTH = 500;

const NAMES = new Map<string, Formula>([
  ['t', (t) => t],
  ['pi', () => Math.PI],
  ['e', () => Math.E],
]);

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a - b * Math.floor(a / b)],
  ['**', Math.pow],
  ['<', (a, b) => Number(a < b)],
  ['<=', (a, b) => Number(a <= b)],
  ['>', (a, b) => Number(a > b)],
  ['>=', (a, b) => Number(a >= b)],
]);

const MATH = [
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sqrt', 'pow', 'exp'] as const),
  ...(['log', 'log10', 'abs', 'sign', 'floor', 'ceil', 'round', 'min', 'max'] as const),
];
const FUNCTIONS = new Map<string, (...args: number[]) => number>(
  MATH.map((name) => [name, Math[name]]),
);

function lookUp<T>(table: ReadonlyMap<string, T>, word: string, what: string): T {
  const found = table.get(word.toLowerCase());
  if (found) return found;
  throw new UserError(
    `a formula has no ${what} "${word}"`,
    `${word.length > 2 ? didYouMean(word, table.keys()) : ''}It has ${[...table.keys()].join(' ')}`,
  );
}

function compileCall({ callee, arguments: given }: jsep.CallExpression): Formula {
  const name = callee.type === 'Identifier' ? String(callee.name) : '...';
  const call = lookUp(FUNCTIONS, name, 'function');
  if (given.length !== call.length) {
    throw new UserError(`${name} takes ${call.length === 1 ? 'one number' : 'two numbers'}`);
  }
  const args = given.map(compile);
  return (t) => call(...args.map((arg) => arg(t)));
}

function compileBinary({ operator, left, right }: jsep.BinaryExpression): Formula {
  const apply = lookUp(OPERATORS, operator, 'operator');
  if (operator === '**' && left.type === 'UnaryExpression') {
    // The parser binds a sign tighter than a power. On paper it is the other way round.
    const power = { type: 'BinaryExpression', operator, left: left.argument, right };
    return compile({ ...left, argument: power });
  }
  const [a, b] = [compile(left), compile(right)];
  return (t) => apply(a(t), b(t));
}

function compile(expression: jsep.Expression): Formula {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Literal' && typeof node.value === 'number') return () => Number(node.value);
  if (node.type === 'Identifier') return lookUp(NAMES, node.name, 'name');
  if (node.type === 'CallExpression') return compileCall(node);
  if (node.type === 'BinaryExpression') return compileBinary(node);
  if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
    const [sign, argument] = [node.operator === '-' ? -1 : 1, compile(node.argument)];
    return (t) => sign * argument(t);
  }
  if (node.type === 'ConditionalExpression') {
    const [test, yes, no] = [node.test, node.consequent, node.alternate].map(compile);
    return (t) => (test(t) ? yes(t) : no(t));
  }
  throw new UserError(
    'this is not a formula',
    'Write arithmetic in t, with every * spelled out: 1000 * sin(2 * pi * t)',
  );
}

/** Arithmetic in `t`. The text is parsed and its tree is walked; it is never run as code. */
export function parseFormula(text: string): Formula {
  if (text.length > MAX_LENGTH) {
    throw new UserError(`a formula may have at most ${MAX_LENGTH} characters`);
  }
  // The tree keeps no brackets. As a subtraction, (-t)^2 can be told from -t^2.
  const spelled = text.replaceAll('^', '**').replace(/\(\s*-/g, '(0 -');
  let tree: jsep.Expression;
  try {
    tree = library('jsep')(spelled);
  } catch (error) {
    const why = error instanceof Error ? error.message.replace(/ at character \d+$/, '') : '';
    throw new UserError(`the formula "${text}" cannot be read: ${why}`);
  }
  return compile(tree);
}
