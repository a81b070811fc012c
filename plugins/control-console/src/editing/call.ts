import type { MidiService } from 'periphon-control-midi/service';
import type { Cues } from 'periphon-cues/service';
import type { Host } from 'periphon/sdk';
import type { z } from 'zod';
import type { Act, Caller } from '../guard.js';
import type { Audition } from './audition.js';

export interface CallContext {
  readonly host: Host;
  readonly cues: Cues | undefined;
  readonly midi: MidiService | undefined;
  readonly audition: Audition;
  readonly caller: Caller;
  /** Aborted when the page goes away. */
  readonly gone: AbortSignal;
}

/** A request that the page awaits. It refuses by throwing a `UserError`. */
export interface Call<Input, Result> {
  readonly needs: Act['needs'];
  readonly input: z.ZodType<Input>;
  run(input: Input, context: CallContext): Result | Promise<Result>;
}

export const defineCall = <Input, Result>(call: Call<Input, Result>): Call<Input, Result> => call;
