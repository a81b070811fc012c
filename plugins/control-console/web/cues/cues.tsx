import type { PlayerStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { Panel } from '../controls/panel.js';
import { state } from '../link/state.js';
import { CueList } from './cue-list.js';
import { chosenPlayer } from './orders.js';
import { Playing } from './playing.js';

function Players({ shown }: { readonly shown: number }): VNode | null {
  const players = state.players.value;
  if (players.length < 2) return null;
  return (
    <div class="players" role="group" aria-label="Players">
      {players.map(({ number, list, cues, active }) => (
        <button
          key={number}
          aria-label={`Player ${number}`}
          aria-pressed={number === shown}
          onClick={() => (chosenPlayer.value = number)}
        >
          <span class="name">
            {number} · {list}
          </span>
          <span class="note">{active === null ? 'standing by' : cues[active].name}</span>
        </button>
      ))}
    </div>
  );
}

export function Cues({ player }: { readonly player: PlayerStatus }): VNode {
  return (
    <Panel title="Cues" tools={<span class="note">{player.list}</span>}>
      <Players shown={player.number} />
      <CueList player={player} />
      <Playing />
    </Panel>
  );
}
