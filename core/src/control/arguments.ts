import { expectNumber, parseAtom, UserError, type Atom } from '../sdk/index.js';

/** Refuses a message with the wrong number of arguments. `usage` marks optional ones with [ ]. */
export function expectArguments(args: readonly Atom[], usage: string): void {
  const words = usage.split(' ').filter(Boolean);
  const least = words.filter((word) => !word.startsWith('[')).length;
  if (args.length >= least && args.length <= words.length) return;
  throw new UserError(
    `it has ${args.length} argument${args.length === 1 ? '' : 's'}`,
    `It takes ${usage || 'none'}.`,
  );
}

/** Some clients send `-inf` as text. */
export function level(atom: Atom | undefined): number {
  return expectNumber(typeof atom === 'string' ? parseAtom(atom) : atom, 'the level', {
    min: -Infinity,
  });
}

/** On, unless a 0 follows. */
export function switchedOn(atom: Atom | undefined): boolean {
  return atom === undefined || expectNumber(atom, 'the switch') !== 0;
}
