// Values that steps and controls have in common.
import { parseAtoms } from 'periphon/sdk';
import type { Destination, Order } from '../service/index.js';
import { parseOrder } from '../verbs.js';
import type { Field } from './field.js';

export const SECONDS = { min: 0, max: 86_400, unit: 's' } as const;

export const readOrder = (field: Field): Order =>
  field.attempt(() => parseOrder(parseAtoms(field.text())));

export function readDestination(field: Field): Destination {
  const [, host, port] = /^\[?([\w.:-]+?)\]?:(\d+)$/.exec(field.text()) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65535) return { host, port: Number(port) };
  return field.fail(`"${field.text()}" is not a host and a port`, 'Write it like 10.0.0.5:8000.');
}
