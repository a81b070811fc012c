import { useEffect, useState } from 'preact/hooks';
import { call } from '../../link/calls.js';
import { state } from '../../link/state.js';
import type { CallInput, CallName, CallResult } from '../../protocol.js';

/**
 * The host's answer to a call, which is made again when `input` or one of `after` changes. The last
 * answer stands meanwhile. With no `input`, nothing is asked.
 */
export function useAnswer<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | undefined,
  ...after: unknown[]
): { readonly value?: CallResult<Name>; readonly refusal?: string } {
  const [answer, setAnswer] = useState<{ value?: CallResult<Name>; refusal?: string }>({});
  const link = state.link.value;
  useEffect(() => {
    if (link !== 'open' || input === undefined) return undefined;
    let wanted = true;
    call(name, input).then(
      (value) => wanted && setAnswer({ value }),
      ({ message }: Error) => wanted && setAnswer({ refusal: message }),
    );
    return () => void (wanted = false);
  }, [link, JSON.stringify(input), ...after]);
  return answer;
}
