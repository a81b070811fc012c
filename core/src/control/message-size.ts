import type { Atom, Message } from '../sdk/index.js';

/** Roughly how many bytes it takes to keep these. */
export function sizeOfAtoms(atoms: readonly Atom[]): number {
  return atoms.reduce<number>(
    (sum, atom) => sum + 16 + (typeof atom === 'string' ? 2 * atom.length : 0),
    256,
  );
}

export function sizeOfMessage({ address, args }: Message): number {
  return sizeOfAtoms(args) + 16 + 2 * address.length;
}
