import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Tabs } from '../controls/tabs.js';
import { state } from '../link/state.js';
import { History } from './history.js';
import { screenName } from './mode.js';
import { SCREENS } from './screens.js';

/** What Edit shows in place of the panels. */
export function Editor(): VNode {
  const projects = state.projects.value.filter(
    (one) => one.state === 'loaded' || one.state === 'restarting',
  );
  const [base, setBase] = useState<string>();
  const project = projects.find((one) => one.base === base) ?? projects.at(0);
  const { name, Body } = SCREENS.find((one) => one.name === screenName.value) ?? SCREENS[0];
  return (
    <div class="editor">
      <div class="edit-bar">
        <Tabs
          label="Edit screens"
          names={SCREENS.map((one) => one.name)}
          current={name}
          onChoose={(chosen) => (screenName.value = chosen)}
        />
        {projects.length > 1 && (
          <select
            aria-label="Project to edit"
            value={project?.base}
            onChange={({ currentTarget }) => setBase(currentTarget.value)}
          >
            {projects.map((one) => (
              <option key={one.base} value={one.base}>
                {one.name}
              </option>
            ))}
          </select>
        )}
        <History />
      </div>
      <div class="screen">
        {project ? (
          <Body key={project.base} project={project} />
        ) : (
          <p class="empty">No project is loaded. Leave Edit, and load one under Projects.</p>
        )}
      </div>
    </div>
  );
}
