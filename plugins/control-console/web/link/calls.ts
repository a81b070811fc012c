import { encode, MAX_REQUEST_BYTES } from '../protocol.js';
import type { CallInput, CallName, CallResult } from '../protocol.js';
import { awaited, request } from './socket.js';
import { state } from './state.js';

let asked = 0;

/** Asks the host, and rejects with its reason. By the time it resolves, the page has the files as it left them. */
export function call<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
): Promise<CallResult<Name>> {
  return new Promise((resolve, reject) => {
    if (state.link.value !== 'open') throw new Error('The host is lost, so nothing was changed.');
    const id = ++asked;
    const asking = { type: 'call', id, name, input } as const;
    if (new Blob([encode(asking)]).size > MAX_REQUEST_BYTES)
      throw new Error('That is too much for one edit. Make it in parts, or in the file.');
    awaited.set(id, ({ result, refusal }) =>
      refusal === undefined ? resolve(result as CallResult<Name>) : reject(new Error(refusal)),
    );
    request(asking);
  });
}
