import type { PlayerStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { Icon } from '../controls/icon.js';
import { go, masterStop, panic } from '../cues/orders.js';

/** Go and the stops stay in reach under every edit screen. */
export function Rehearsal({ player }: { readonly player: PlayerStatus }): VNode {
  const { cues, next } = player;
  return (
    <section class="rehearsal" aria-label="Transport">
      <button
        class="go"
        aria-label="Go"
        aria-describedby="next-cue"
        aria-keyshortcuts="Space"
        disabled={next === null}
        onClick={(event) => go(player.number, event)}
      >
        <strong>GO</strong>
        <span id="next-cue" class="name">
          {next === null ? 'End of the list' : `${cues[next].id}  ${cues[next].name}`}
        </span>
      </button>
      <button onClick={panic}>Fade out</button>
      <button onClick={masterStop}>
        <Icon name="stop" /> Stop
      </button>
    </section>
  );
}
