import { expectNumber, UserError, type Atom } from '../sdk/index.js';

/** Refuses a message with the wrong number of arguments. In `usage`, [ ] is optional and ... is more. */
export function expectArguments(args: readonly Atom[], usage: string): void {
  const words = usage.split(' ').filter(Boolean);
  const least = words.filter((word) => !word.startsWith('[')).length;
  if (args.length >= least && (args.length <= words.length || usage.includes('...'))) return;
  throw new UserError(
    `it has ${args.length} argument${args.length === 1 ? '' : 's'}`,
    `It takes ${usage || 'none'}.`,
  );
}

/** On, unless a 0 follows. */
export function switchedOn(atom: Atom | undefined): boolean {
  return atom === undefined || expectNumber(atom, 'the switch') !== 0;
}
