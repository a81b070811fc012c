import { UserError } from 'periphon/sdk';
import { z } from 'zod';
import { decode } from './protocol.js';

const text = z.string().max(4096);

const watch = z.object({
  type: z.literal('watch'),
  /** The project in the Space panel. */
  project: text.optional(),
  points: z.array(text).max(2048),
  monitor: z.object({ filter: text, droppedOnly: z.boolean() }).optional(),
});

const request = z.discriminatedUnion('type', [
  watch,
  z.object({
    type: z.literal('message'),
    address: text,
    args: z.array(z.union([z.number(), z.literal(-Infinity), text])).max(256),
  }),
  z.object({ type: z.enum(['load', 'unload']), base: text }),
  z.object({ type: z.enum(['record', 'play']), file: text }),
  z.object({ type: z.enum(['seen', 'walk', 'stopRecording', 'stopPlaying']) }),
]);

export type Watch = z.infer<typeof watch>;
export type Request = z.infer<typeof request>;

export function parseRequest(json: string): Request {
  try {
    return request.parse(decode(json));
  } catch {
    throw new UserError('the host did not understand the page', 'Reload the page.');
  }
}
