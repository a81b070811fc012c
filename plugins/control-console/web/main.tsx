import { render, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Tabs } from './controls/tabs.js';
import { Cues } from './cues/cues.js';
import { shownPlayer } from './cues/orders.js';
import { Transport } from './cues/transport.js';
import { Editor } from './edit/editor.js';
import { editing } from './edit/mode.js';
import { Rehearsal } from './edit/rehearsal.js';
import { Health } from './health/health.js';
import { listenForKeys } from './keys.js';
import { connect } from './link/socket.js';
import { state } from './link/state.js';
import { Mix } from './mix/mix.js';
import { Lost, Refusal } from './notices.js';
import { Projects } from './projects/projects.js';
import { Space } from './space/space.js';
import { TopBar } from './top-bar.js';

// Made once, so that a Go does not render them again.
const PANELS = [
  <div class="column">
    <Projects />
    <Health />
  </div>,
  <Space />,
  <Mix />,
];
const TOP_BAR = <TopBar />;
const EDITOR = <Editor />;

function Console(): VNode {
  const link = state.link.value;
  const player = shownPlayer.value;
  const cued = player !== undefined;

  // On a small screen these panels share one place.
  const names = [...(cued ? ['Cues'] : []), 'Projects', 'Health'];
  const [chosen, choose] = useState('');
  const current = names.includes(chosen) ? chosen : names[0];
  return (
    <>
      <main
        class={editing.value ? 'editing' : cued ? 'cued' : undefined}
        data-panel={current}
        inert={link !== 'open'}
      >
        {TOP_BAR}
        {editing.value ? (
          <>
            {EDITOR}
            {player && player.cues.length > 0 && <Rehearsal player={player} />}
          </>
        ) : (
          <>
            <Tabs label="Panels" names={names} current={current} onChoose={choose} />
            {PANELS}
            {player && <Cues player={player} />}
            {player && <Transport player={player} />}
          </>
        )}
      </main>
      {link === 'lost' ? <Lost /> : <Refusal />}
    </>
  );
}

render(<Console />, document.body);
listenForKeys();
connect();
