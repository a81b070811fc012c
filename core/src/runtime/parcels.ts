import { deserialize, serialize } from 'node:v8';
import type { Steps } from '../sdk/index.js';

// A thread stands still while it receives a clone. So long arrays travel as parcels of bytes, which
// are handed over for nothing, and are opened one at a time.

const PARCEL_ITEMS = 32;
/** No key of ours has a space. */
const PARCELS = 'in parcels';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && value.constructor === Object;

/** Adds to `buffers` the memory that may be handed over with it. */
export function pack(value: unknown, buffers = new Set<ArrayBuffer>()): unknown {
  if (ArrayBuffer.isView(value) && value.byteLength === value.buffer.byteLength)
    buffers.add(value.buffer as ArrayBuffer);
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, pack(one, buffers)]));
  if (!Array.isArray(value) || value.length <= PARCEL_ITEMS) return value;
  const parcels = Array.from({ length: Math.ceil(value.length / PARCEL_ITEMS) }, (_, i) =>
    pack(serialize(value.slice(i * PARCEL_ITEMS, (i + 1) * PARCEL_ITEMS)), buffers),
  );
  return { [PARCELS]: parcels };
}

export function* unpack(value: unknown): Steps<unknown> {
  if (!isRecord(value)) return value;
  if (PARCELS in value) {
    const items: unknown[] = [];
    for (const parcel of value[PARCELS] as Uint8Array[])
      yield void items.push(...(deserialize(parcel) as unknown[]));
    return items;
  }
  for (const key of Object.keys(value)) value[key] = yield* unpack(value[key]);
  return value;
}
