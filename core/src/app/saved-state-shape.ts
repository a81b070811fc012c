import { z } from 'zod';
import type { SavedState } from './saved-state.js';

const number = z.union([z.number(), z.literal([Infinity, -Infinity])]);
const atoms = z.array(z.union([number, z.string()]));
const words = z.record(z.string(), z.string());

const states = z.array(
  z.tuple([
    z.string(),
    z.object({
      value: z.union([number, z.string()]),
      fade: z.object({ from: number, to: number, start: number, end: number }).optional(),
      motion: z
        .object({
          modulator: z.object({ kind: z.string(), min: number, max: number }),
          start: number,
        })
        .optional(),
    }),
  ]),
);

const recipe = z.object({
  configFile: z.string().optional(),
  panner: z.object({ line: atoms, fromMessage: z.boolean() }).optional(),
  seats: z.array(z.object({ name: z.string() }).nullable()).optional(),
  messages: z.record(z.string(), z.array(z.object({ id: z.number(), atoms, key: z.string() }))),
});

const bareCarry = z.object({
  epoch: z.number(),
  sourceNames: z.array(z.string()),
  patches: words,
  inserts: words.optional(),
  lines: words,
  configured: words,
  states,
});

const shelved = z.object({ carry: bareCarry, recipe, overwritten: z.boolean(), until: z.number() });
const carry = bareCarry.extend({ shelf: z.array(shelved).optional() });

const shape = z.object({
  sampleRate: z.number(),
  frame: z.number().nonnegative(),
  configured: z.object({ masterLevel: number, autoload: z.array(z.string()) }),
  points: states,
  projects: z.array(z.object({ base: z.string(), recipe, carry })),
});

/** Throws if a state file has been damaged or edited out of shape. */
export function checkState(json: unknown): SavedState {
  const issue = shape.safeParse(json).error?.issues[0];
  if (issue) throw new Error(`it is damaged at ${issue.path.join('.')}`);
  return json as SavedState;
}
