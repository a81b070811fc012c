import { MessageChannel } from 'node:worker_threads';
import { CommandWriter, queueBuffer, type QueueEnd } from '../engine/command-queue.js';

/** A writer, and the end to hand to the reading thread. */
export function openQueue(): [CommandWriter, QueueEnd] {
  const buffer = queueBuffer();
  const { port1, port2 } = new MessageChannel();
  return [new CommandWriter({ buffer, port: port1 }), { buffer, port: port2 }];
}
