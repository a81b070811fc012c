import { formatAtoms, type StageName } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ProjectView, StageView } from '../protocol.js';
import { Fader } from '../controls/fader.js';
import { Panel } from '../controls/panel.js';
import { ParameterControl } from '../controls/parameter.js';
import { LEVEL } from '../controls/taper.js';
import { Toggle } from '../controls/toggle.js';
import { Playing } from '../cues/playing.js';
import { mayEdit, mayOperate } from '../link/access.js';
import { request, send } from '../link/socket.js';
import { state } from '../link/state.js';
import { PannerMenu } from './panner-menu.js';

interface Props {
  readonly project: ProjectView;
}

const STAGE_TITLES: Readonly<Record<StageName, string>> = {
  panner: 'Panner',
  'panner/transform': 'Transform',
  'aux/transform': 'Aux transform',
};

/** Milliseconds for which an unload waits to be confirmed. */
const CONFIRM = 4000;

function Stage({ project, stage }: Props & { readonly stage: StageView }): VNode {
  return (
    <div class="stage">
      <h4 title={stage.package}>{STAGE_TITLES[stage.stage]}</h4>
      {stage.stage === 'panner' ? (
        <PannerMenu project={project} panner={stage} />
      ) : (
        <p class="patch">{`${stage.name} ${formatAtoms(stage.args)}`}</p>
      )}
      {Object.entries(stage.parameters).map(([id, parameter]) => (
        <ParameterControl
          key={`${stage.name} ${id}`}
          path={`${project.base}/${stage.stage}/param/${id}`}
          parameter={parameter}
          caption={parameter.name ?? id}
          label={`${project.name} ${stage.stage.replace('/', ' ')} ${parameter.name ?? id}`}
        />
      ))}
    </div>
  );
}

/** It takes two presses, since one stray tap would silence a project in mid-show. */
function Unload({ project }: Props): VNode {
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    const timer = armed ? setTimeout(() => setArmed(false), CONFIRM) : undefined;
    return () => clearTimeout(timer);
  }, [armed]);
  return (
    <button
      disabled={!mayEdit.value}
      class={armed ? 'danger' : undefined}
      aria-label={`${armed ? 'Confirm: unload' : 'Unload'} ${project.name}`}
      onClick={() => (armed ? request({ type: 'unload', base: project.base }) : setArmed(true))}
    >
      {armed ? 'Confirm' : 'Unload'}
    </button>
  );
}

function Project({ project }: Props): VNode {
  const { base, name, stages } = project;
  const live = project.state === 'loaded' || project.state === 'restarting';
  const problems = state.status.value?.problems.filter((one) => one.project === base) ?? [];
  const broken = problems.length > 0 ? 'broken' : '';
  return (
    <article class={`project ${project.state} ${broken}`} aria-label={name}>
      <header>
        <span class="dot" />
        <div class="title">
          <h3 title={name}>{name}</h3>
          <span class="note">
            {base} · {project.state}
          </span>
        </div>
        {live && (
          <Toggle path={`${base}/mute`} label={`Mute ${name}`} class="mute">
            Mute
          </Toggle>
        )}
        {project.state === 'unloaded' ? (
          <button
            disabled={!mayOperate.value}
            aria-label={`Load ${name}`}
            onClick={() => request({ type: 'load', base })}
          >
            Load
          </button>
        ) : (
          <Unload project={project} />
        )}
      </header>
      {problems.map(({ subject, effect }) => (
        <p key={subject} class="effect">
          {effect}
        </p>
      ))}
      {live && (
        <Fader path={`${base}/volume`} range={LEVEL} caption="Volume" label={`${name} volume`} />
      )}
      {live && stages.map((stage) => <Stage key={stage.stage} project={project} stage={stage} />)}
    </article>
  );
}

export function Projects(): VNode {
  const projects = state.projects.value;
  const reload = (
    <button class="end" disabled={!mayEdit.value} onClick={() => send('/AM/Reload')}>
      Reload configs
    </button>
  );
  return (
    <Panel title="Projects" tools={reload}>
      <div class="scroll">
        {projects.map((project) => (
          <Project key={project.base} project={project} />
        ))}
        {projects.length === 0 && <p class="empty">The show’s config lists no projects.</p>}
      </div>
      {state.players.value.length === 0 && <Playing />}
    </Panel>
  );
}
