import { UserError, type Atom, type OscArgument } from '../../sdk/index.js';
import { NETWORK_LIMITS } from './limits.js';

/** A message as it came off the wire, in either format. */
export interface Decoded {
  readonly address: string;
  readonly args: readonly Atom[];
  readonly tagged: readonly OscArgument[];
  /** Milliseconds since 1970, for a time tag that lies ahead. */
  readonly time?: number;
}

/** Addresses go into logs and scores, where a control character could forge a line. */
export function checkAddress(address: Atom): string {
  const text = String(address);
  if (text.length > NETWORK_LIMITS.addressLength) {
    throw new UserError(`its address is longer than ${NETWORK_LIMITS.addressLength} characters`);
  }
  if (/\p{Cc}/u.test(text)) throw new UserError('its address holds control characters');
  if (!text.startsWith('/')) {
    throw new UserError(`a message starts with "/", not with "${text.slice(0, 40)}"`);
  }
  return text;
}

export function checkArgumentCount(count: number): void {
  if (count > NETWORK_LIMITS.arguments) {
    throw new UserError(`it has more than ${NETWORK_LIMITS.arguments} arguments`);
  }
}

/** The tag that OSC would give an atom. */
export function tagAtom(value: Atom): OscArgument {
  if (typeof value === 'string') return { type: 's', value };
  return { type: value === (value | 0) ? 'i' : 'f', value };
}
