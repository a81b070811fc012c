import type { Atom, MessageDeclaration, PatchInfo } from '../sdk/index.js';
import { didYouMean, UserError } from '../sdk/index.js';
import { findParameter } from '../sdk/parameter-values.js';

type Declared = Pick<PatchInfo, 'name' | 'parameters' | 'messages'>;

export type ControlMessage =
  | { readonly kind: 'parameter'; readonly id: string; readonly value: readonly Atom[] }
  | { readonly kind: 'message'; readonly declaration: MessageDeclaration };

/** What a message is to a patch. Undefined if the patch declares its messages, and not this one. */
export function classifyMessage(
  patch: Declared,
  atoms: readonly Atom[],
): ControlMessage | undefined {
  const selector = typeof atoms[0] === 'string' ? atoms[0] : 'list';
  if (patch.messages && Object.hasOwn(patch.messages, selector)) {
    return { kind: 'message', declaration: patch.messages[selector] };
  }
  const id = findParameter(patch.parameters, atoms[0]);
  if (id !== undefined) return { kind: 'parameter', id, value: atoms.slice(1) };
  return patch.messages ? undefined : { kind: 'message', declaration: {} };
}

export function unknownMessage(patch: Declared, atoms: readonly Atom[]): UserError {
  const known = [...Object.keys(patch.messages ?? {}), ...Object.keys(patch.parameters)];
  const word = String(atoms[0] ?? '');
  return new UserError(
    `${patch.name} has no message or parameter "${word}"`,
    known.length > 0
      ? `${didYouMean(word, known)}It takes: ${known.join(', ')}.`
      : 'It takes none.',
  );
}
