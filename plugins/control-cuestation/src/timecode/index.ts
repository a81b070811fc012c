import { optional, service, type Host } from 'periphon/sdk';
import type { Timecode } from 'periphon-timecode/service';
import type { Decks } from '../decks/decks.js';
import { DeckChase } from './deck-chase.js';
import { externals } from './externals.js';

/** Named here, since its own token cannot be imported where time code is not installed. */
export const TIMECODE = optional(service<Timecode>('timecode'));

export function installTimecode(host: Host, decks: Decks): void {
  const timecode = host.service(TIMECODE);
  if (!timecode) return;
  const chase = new DeckChase(host, decks, timecode);
  timecode.subscribe((event) => chase.onEvent(event));
  host.messages.methods('/smpte', externals(host, timecode));
}
