import type { PlayerStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Panel } from '../controls/panel.js';
import { formatPercent } from '../format.js';
import { state } from '../link/state.js';
import { moveBy } from './orders.js';

const FADES_SHOWN = 4;

function CueList({ player }: { readonly player: PlayerStatus }): VNode {
  const { cues, active, next, list } = player;
  const digits = cues.reduce((most, { id }) => Math.max(most, `${id}`.length), 2);
  const box = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const ol = box.current;
    const row = ol?.children[next ?? active ?? 0];
    if (ol && row instanceof HTMLElement) ol.scrollTop = row.offsetTop - ol.clientHeight / 2;
  }, [next, active, list]);
  return (
    <ol class="scroll" ref={box} aria-label={`Cue list ${list}`} style={{ '--digits': digits }}>
      {cues.map(({ id, name, notes, when }, index) => (
        <li key={index} class={index === active ? 'active' : undefined}>
          <button
            class={index === next ? 'next' : undefined}
            tabIndex={-1}
            title="Make this the next cue"
            // The move is relative, so the second click of a double click would overshoot.
            onClick={({ detail }) => detail < 2 && moveBy(index - (next ?? cues.length))}
          >
            <span class="index">{id}</span>
            <span class="name">
              {name}
              {notes && <span class="remark">{notes}</span>}
            </span>
            {index === active && <span class="badge good">Active</span>}
            {index === next && <span class="badge">Next</span>}
            {when && <span class="figure when">{when}</span>}
          </button>
        </li>
      ))}
    </ol>
  );
}

function Fades(): VNode | null {
  const fades = state.fades.value;
  if (fades.length === 0) return null;
  return (
    <div class="fades">
      {fades.slice(0, FADES_SHOWN).map(({ label, progress, paused }) => (
        <div
          class={paused ? 'fade paused' : 'fade'}
          role="progressbar"
          aria-label={label}
          aria-valuenow={Math.round(progress * 100)}
          style={{ '--share': progress }}
        >
          <span class="name">{label}</span>
          <span class="figure">{paused ? 'paused' : formatPercent(progress)}</span>
        </div>
      ))}
      {fades.length > FADES_SHOWN && <p class="note">and {fades.length - FADES_SHOWN} more</p>}
    </div>
  );
}

export function Cues({ players }: { readonly players: readonly PlayerStatus[] }): VNode {
  const main = players.find(({ number }) => number === 1);
  const others = players.filter((player) => player !== main);
  return (
    <Panel title="Cues" tools={<span class="note">{main?.list}</span>}>
      {main ? <CueList player={main} /> : <p class="empty">Player 1 has no cue list.</p>}
      {others.map(({ number, list, cues, active }) => (
        <p class="player" key={number}>
          <span class="caption">
            Player {number} · {list}
          </span>
          <span class="name">{active === null ? 'standing by' : cues[active].name}</span>
        </p>
      ))}
      <Fades />
    </Panel>
  );
}
