// Values that steps and controls have in common.
import { parseAtoms } from 'periphon/sdk';
import { parseDestination, type Destination, type Order } from '../service/index.js';
import { parseOrder } from '../verbs.js';
import type { Field } from './field.js';

export const SECONDS = { min: 0, max: 86_400, unit: 's' } as const;

export const readOrder = (field: Field): Order =>
  field.attempt(() => parseOrder(parseAtoms(field.text())));

export const readDestination = (field: Field): Destination =>
  field.attempt(() => parseDestination(field.text()));
