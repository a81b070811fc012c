import { isUserError, parseAtom, type Message } from 'periphon/sdk';
import type { Order, OrderReader, Step } from '../service/index.js';
import { parseOrder } from '../verbs.js';
import { buttonOrder } from './buttons.js';

/** Tells what a message would have the cues do, without sending it. */
export class OrderMessages {
  private readonly readers: OrderReader[] = [
    ({ address, args }) => (address === '/do' ? doOrder(args) : undefined),
    buttonOrder,
  ];

  add(reader: OrderReader): void {
    this.readers.push(reader);
  }

  /** The orders of a `do` step, and of a message that a step sends to Periphon itself. */
  ofStep(step: Step): Order[] {
    if (step.kind === 'do') return [step.order];
    if (step.kind !== 'message') return [];
    try {
      return this.readers.flatMap((read) => read(step) ?? []);
    } catch (error) {
      // It is refused, and logged, when it is sent.
      if (isUserError(error)) return [];
      throw error;
    }
  }
}

export const doOrder = (args: Message['args']): Order =>
  parseOrder(args.map((arg) => parseAtom(String(arg))));
