import type { Cues } from 'periphon-cues/service';
import type { Hooks, Host } from 'periphon/sdk';
import { Decks } from './decks.js';
import { externals } from './externals.js';
import { declare, isOutsideTheMix } from './points.js';

/** Wild Tracks: decks of the host's own file players. */
export function installDecks(hooks: Hooks, host: Host, cues: Cues): Decks {
  const decks = new Decks(host);
  host.controls.provide((path) => declare(host, decks, path));
  host.messages.methods('/wildtracks', externals(host, decks));
  cues.points.isolate((path) => decks.isIsolated(path));
  cues.points.neverCapture(isOutsideTheMix);
  cues.subscribe(({ type }) => type === 'stop' && decks.masterStop());
  hooks.projectLoad.tap(({ base }) => decks.resume(base));
  hooks.projectUnload.tap(({ base }) => decks.unload(base));
  return decks;
}
