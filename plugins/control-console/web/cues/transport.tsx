import type { PlayerStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { Icon } from '../controls/icon.js';
import { mayOperate } from '../link/access.js';
import { state } from '../link/state.js';
import { go, masterStop, moveBy, panic } from './orders.js';

export function Transport({ player }: { readonly player: PlayerStatus }): VNode {
  const { number, cues, active, next } = player;
  const barred = !mayOperate.value;
  const notes = next === null ? undefined : cues[next].notes;
  const title = (index: number): string => `${cues[index].id}  ${cues[index].name}`;
  return (
    <section class="panel transport" aria-label="Transport">
      <p class="now" role="status">
        <span class="caption">Active</span>
        <span class="name">{active === null ? '—' : title(active)}</span>
      </p>
      <button
        class="go"
        aria-label="Go"
        aria-describedby="next-cue"
        aria-keyshortcuts="Space"
        disabled={next === null || barred}
        onClick={(event) => go(number, event)}
      >
        <strong>GO</strong>
        <span id="next-cue" class="name">
          {next === null ? 'End of the list' : title(next)}
        </span>
        {cues.some((cue) => cue.notes) && (
          <span class="notes" title={notes}>
            {notes}
          </span>
        )}
        {state.players.value.length > 1 && <span class="whose">Player {number}</span>}
        <kbd>space</kbd>
      </button>
      <div class="row">
        <span class="joined">
          <button
            aria-label="Previous cue"
            title="Previous cue"
            aria-keyshortcuts="ArrowUp"
            disabled={barred}
            onClick={() => moveBy(number, -1)}
          >
            <Icon name="up" />
          </button>
          <button
            aria-label="Next cue"
            title="Next cue"
            aria-keyshortcuts="ArrowDown"
            disabled={barred}
            onClick={() => moveBy(number, 1)}
          >
            <Icon name="down" />
          </button>
        </span>
        <button
          class="stop"
          title="Fade out all files and tails. Press again to cut"
          aria-keyshortcuts="Escape"
          disabled={barred}
          onClick={panic}
        >
          Fade out
        </button>
        <button class="stop" disabled={barred} onClick={masterStop}>
          <Icon name="stop" /> Stop
        </button>
      </div>
    </section>
  );
}
