import fs from 'node:fs';
import type { ChainSpec } from '../graph/chain-spec.js';
import { lineOf } from '../graph/slots.js';
import type { Log } from '../io/log.js';
import { formatProblem } from '../sdk/index.js';
import { isRelaunched, relaunch, tellParent } from './relaunch.js';

/** Several projects may meet native code at once. */
let restart: Promise<never> | undefined;

/**
 * Call it before a render builds `spec`. Only another process can name native code that crashes,
 * so a render that has no parent starts again as a child when it first meets any. `abandon` drops
 * what it has written.
 */
export async function guardRender(
  { patches }: ChainSpec,
  { out, log, abandon }: { out: string; log: Log; abandon: () => Promise<unknown> },
): Promise<void> {
  const suspects = Object.values(patches).flatMap((one) => {
    if (!one?.configOnly) return [];
    const message = `${lineOf(one.patch)} (${one.plugin.name})`;
    return formatProblem({ message, origin: { ...one.patch.origin, text: undefined } });
  });
  if (suspects.length === 0) return;
  if (isRelaunched()) return tellParent(suspects);
  // What has gone into a pipe cannot be taken back.
  const target = fs.statSync(out, { throwIfNoEntry: false });
  if (target?.isFIFO() || target?.isSocket()) return;
  if (log.recent.length > 0) log.info('starting again, in a process of its own for native code');
  await (restart ??= abandon().then(async () => process.exit(await relaunch([]))));
}
