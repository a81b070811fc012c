// Imported at the first call, since its schemas would add to every start-up.
import { UserError } from 'periphon/sdk';
import type { Guard } from '../guard.js';
import type { Call, CallContext } from './call.js';
import { CUE_CALLS } from './cue-calls.js';
import { FILE_CALLS } from './file-calls.js';
import { RIG_CALLS } from './rig-calls.js';

const CALLS = { ...FILE_CALLS, ...CUE_CALLS, ...RIG_CALLS };

export type CallName = keyof typeof CALLS;
export type CallInput<Name extends CallName> = Parameters<(typeof CALLS)[Name]['run']>[0];
export type CallResult<Name extends CallName> = Awaited<ReturnType<(typeof CALLS)[Name]['run']>>;

export async function performCall(
  name: string,
  input: unknown,
  context: CallContext,
  guard: Guard,
): Promise<unknown> {
  const call: Call<unknown, unknown> | undefined = Object.hasOwn(CALLS, name)
    ? CALLS[name as CallName]
    : undefined;
  const parsed = call?.input.safeParse(input);
  if (!call || !parsed?.success)
    throw new UserError('the host did not understand the page', 'Reload the page.');
  guard.check({ needs: call.needs, name }, context.caller);
  return call.run(parsed.data, context);
}
