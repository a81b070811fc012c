import { CUES, parseDestination, type Destination, type Written } from 'periphon-cues/service';
import { definePlugin, optional, UserError } from 'periphon/sdk';
import type { RawSender } from './sender.js';

const ANY_CUES = optional(CUES);
const MOST_BYTES = 8192;

interface Sending {
  readonly to: Destination;
  readonly bytes: readonly number[];
}

function byteOf(item: Written): number {
  const word = item.text();
  const byte = /^(0x[\da-f]+|\d+)$/i.test(word) ? Number(word) : NaN;
  if (byte <= 255) return byte;
  throw new UserError(
    `"${word}" is not a byte`,
    'Give whole numbers from 0 to 255, or 0x00 to 0xFF.',
  );
}

function read(value: Written, { to }: Partial<Record<string, Written>>): Sending {
  if (!to) throw new UserError('the step has no "to"', 'Write it like to: 10.0.0.9:4352.');
  const bytes = value.isList ? value.list().map(byteOf) : [...Buffer.from(value.text())];
  if (bytes.length === 0 || bytes.length > MOST_BYTES)
    throw new UserError(`the step has ${bytes.length} bytes`, `Give it from 1 to ${MOST_BYTES}.`);
  return { to: parseDestination(to.text()), bytes };
}

export default definePlugin({
  name: 'control-raw',
  contract: 1,
  requires: [ANY_CUES],
  hooks(hooks, host) {
    let sender: RawSender | undefined;
    hooks.hostStart.tap(async () => {
      if (host.mode === 'run') sender = new (await import('./sender.js')).RawSender(host.log);
    });
    hooks.hostStop.tap(() => sender?.close());
    for (const key of ['udp', 'tcp'] as const) {
      host.service(ANY_CUES)?.addStepKind({
        key,
        keys: ['to'],
        read,
        perform: ({ to, bytes }, origin) => sender?.[key](to, Uint8Array.from(bytes), origin),
      });
    }
  },
});
