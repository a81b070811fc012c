import type { Parameters } from 'periphon/sdk';
import type { VNode } from 'preact';
import { Why } from '../../fields/attempt.js';
import { Spot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import type { FileView, PatchView, ProjectView } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { Card } from '../parts/card.js';
import { namesIn } from './content.js';
import { beside, Curve } from './curve.js';
import { Reduction } from './gauge.js';
import { Inserts } from './inserts.js';
import { Knob, useKnobs, written, type Changed } from './knobs.js';
import { FADER, Level, SWITCH } from './level.js';
import { OwnPanel } from './own-panel.js';

interface Props {
  /** The show's config. */
  readonly show: FileView;
  /** Such as `output/3`. */
  readonly path: string;
  readonly title: string;
}

/** A value that is back at its default needs no line. */
const saver =
  ({ show, path }: Props, parameters: Parameters) =>
  (changed: Changed) =>
    edit(
      show.file,
      `changed ${Object.keys(changed).join(', ')} of ${path.replace('/', ' ')}`,
      Object.entries(changed).map(([id, value]) => {
        const place = ['Strips', `${path}/${id}`];
        return value === parameters[id].default
          ? { remove: place }
          : { set: place, value: written(value) };
      }),
    );

/** The ids, by all but the last part of their paths. `delay` goes with `delay/enabled`. */
function groupsOf(ids: readonly string[]): [string, string[]][] {
  const groups = new Map<string, string[]>();
  for (const id of ids) {
    const parts = id.split('/');
    const group = parts.slice(0, /^\d+$/.test(parts[1]) ? 2 : 1).join(' ');
    groups.set(group, [...(groups.get(group) ?? []), id]);
  }
  // In the order that the sound passes them.
  return [...groups].sort(([a], [b]) => Number(a === 'delay') - Number(b === 'delay'));
}

function Processing(props: Props & { readonly patch: PatchView }): VNode {
  const { path, patch } = props;
  const knobs = useKnobs(path, patch.parameters, saver(props, patch.parameters));
  const groups = groupsOf(beside(patch.bands, Object.keys(patch.parameters)));
  const eq = groups.find(([name]) => name === 'eq')?.[1] ?? [];
  const titleOf = (name: string): string => name.replace(/^./, (first) => first.toUpperCase());
  const widgets = (ids: readonly string[], owner: string): VNode[] => {
    // The settings of a band of dynamics show once it is on.
    const enabled = /\d\/enabled$/.test(ids[0]) ? knobs.values[ids[0]] : true;
    return ids
      .slice(0, enabled ? undefined : 1)
      .map((id) => <Knob key={id} knobs={knobs} id={id} owner={owner} />);
  };
  return (
    <div class="strip-cards" onFocusOut={knobs.flush}>
      <Why attempt={knobs.attempt} />
      {patch.panel && <OwnPanel patch={patch} path={path} knobs={knobs} />}
      <Card title="EQ">
        {patch.bands?.length ? <Curve knobs={knobs} bands={patch.bands} owner="EQ" /> : null}
        <div class="strip-knobs">
          {eq.map((id) => (
            <Knob
              key={id}
              knobs={knobs}
              id={id}
              owner="EQ"
              caption={id === 'eq/enabled' ? 'All bands' : undefined}
            />
          ))}
        </div>
      </Card>
      {groups
        .filter(([name]) => name !== 'eq')
        .map(([name, ids]) => (
          <Card key={name} title={titleOf(name)}>
            <div class="strip-knobs">
              {widgets(ids, titleOf(name))}
              {name === 'dynamics' && (
                <Reduction path={`${path}/dynamics/reduction`} owner="Dynamics" />
              )}
            </div>
          </Card>
        ))}
    </div>
  );
}

const SYSTEM_LEVEL = { level: FADER, mute: SWITCH, invert: SWITCH };

/** A system input or output. */
export function SystemStrip(props: Props): VNode {
  const patch = useAnswer('processors', {}).value?.strip;
  return (
    <>
      <Card title={props.title}>
        <Level path={props.path} parameters={SYSTEM_LEVEL} save={saver(props, SYSTEM_LEVEL)} />
      </Card>
      {patch && <Processing {...props} patch={patch} />}
    </>
  );
}

/** All that the panner gives, before the room's tuning. */
export function PannerStrip(props: {
  readonly project: ProjectView;
  readonly config: FileView;
  readonly content: FileView;
}): VNode {
  const { project, config, content } = props;
  const volume = new Spot(config, ['Project', 'volume'], project.name);
  const keys = [
    ...namesIn(content.top, 'sources'),
    ...namesIn(content.top, 'mixes').map((name) => `mix ${name}`),
  ];
  return (
    <>
      <Card title="All panned sound">
        <p class="bench-note">
          These inserts act on every sound that the panner places, those of cues too. The volume is
          that of the whole project.
        </p>
        <Level
          path={project.base}
          parameters={{ volume: FADER }}
          save={(changed) => volume.save(written(changed.volume), 'Volume')}
        />
      </Card>
      <Inserts
        project={project}
        owner="panner"
        list={new Spot(config, ['Panner', 'Insert'], 'the panner')}
        keys={keys}
        sections
      />
    </>
  );
}
