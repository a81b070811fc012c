import { LIMITS, type DocumentChange, type PlainValue } from 'periphon/sdk';
import { z } from 'zod';
import { defineCall } from './call.js';

export const fileName = z.string().min(1).max(LIMITS.pathLength);

const index = z.int().min(0);
const place = z.array(z.union([z.string(), index])).max(LIMITS.nesting);
const value: z.ZodType<PlainValue> = z.lazy(() =>
  z.union([
    z.string(),
    z.number(),
    z.boolean(),
    z.null(),
    z.array(value),
    z.record(z.string(), value),
  ]),
);

const change: z.ZodType<DocumentChange> = z.union([
  z.strictObject({ set: place, value, after: z.string().optional() }),
  z.strictObject({ insert: place, value, index: index.optional() }),
  z.strictObject({ remove: place }),
  z.strictObject({ move: place, index }),
  z.strictObject({ copy: place, index: index.optional() }),
  z.strictObject({ text: z.string() }),
]);

export const FILE_CALLS = {
  edit: defineCall({
    needs: 'edit',
    input: z.object({
      file: fileName,
      summary: z.string().max(400),
      changes: z.array(change).readonly(),
      revision: z.string().max(64).optional(),
    }),
    run: async ({ file, ...edit }, { host }) => void (await host.documents.edit(file, edit)),
  }),
  undo: defineCall({
    needs: 'edit',
    input: z.object({}),
    run: async (_, { host }) => void (await host.documents.undo()),
  }),
  redo: defineCall({
    needs: 'edit',
    input: z.object({}),
    run: async (_, { host }) => void (await host.documents.redo()),
  }),
};
