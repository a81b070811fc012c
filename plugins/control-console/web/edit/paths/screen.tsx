import type { Vector } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { Why } from '../../fields/attempt.js';
import { listOf, Spot, textOf, valueAt } from '../../fields/slot.js';
import { edit, fileOf, useFile } from '../../link/files.js';
import { send } from '../../link/socket.js';
import type { FileView, Plain, ProjectView } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { Card, Pick } from '../parts/card.js';
import { useDraft } from '../parts/draft.js';
import { Handle } from '../parts/handle.js';
import { numberIn, rounded } from '../parts/numbers.js';
import { Plan, SpeakerMarks } from '../plan/plan.js';
import type { Scale } from '../plan/scale.js';
import { useRig, type Rig } from '../speakers/rig.js';
import { editPoints, PathInspector, PointInspector } from './inspector.js';
import { Line, Pad, type Mapping } from './pad.js';
import { lanesFor, lineThrough, nodesOf, placeOf, Points, pointsOf, type Timed } from './points.js';
import { evenlyPaced, simplified } from './stroke.js';
import { Traveller, Trial } from './trial.js';

/** For an arrow key, where 1 is the speaker ring. */
const STEP = 0.05;
/** Of a longer path, only so many points around the selected one get a handle. */
const MOST_HANDLES = 200;

/** Pixels. */
const LABEL_ROOM = 44;

/** What a stroke on the plan does: to a new path, or to the selected one. */
interface Tool {
  readonly kind: 'draw' | 'record';
  readonly isNew: boolean;
}

const HINTS = {
  draw: 'Press to add a point, or drag a line',
  record: 'Drag at the speed that the sound should move',
};

const pathsIn = (top: Plain): readonly Plain[] => listOf(valueAt(top, 'trajectories'));
const idOf = (path: Plain | undefined): number | undefined => numberIn(valueAt(path, 'id'));

function mappingOf(scale: Scale, radius: number): Mapping {
  return {
    spot: ({ x, y }) => scale.spot({ x: x * radius, y: y * radius }),
    place(spot) {
      const { x, y } = scale.place(scale.inView(spot));
      return { x: x / radius, y: y / radius, z: 0 };
    },
  };
}

/** The line of a path that formulas give, as the host has worked it out. */
function useCurve(base: string, id: number | undefined, revision: string): Vector[] {
  const { value } = useAnswer('trajectory', id === undefined ? id : { base, id }, revision);
  return useMemo(() => {
    const lanes = Object.entries(value?.lanes ?? {});
    const at = (node: number): Record<string, number> =>
      Object.fromEntries(lanes.map(([key, all]) => [key, all[node]]));
    return id === undefined ? [] : (value?.times.map((_, node) => placeOf(at(node))) ?? []);
  }, [value, id]);
}

function Paths(props: {
  readonly project: ProjectView;
  readonly rig: Rig;
  readonly book: FileView;
}): VNode {
  const { project, rig, book } = props;
  const { base } = project;
  const radius = rig.layout?.radius ?? 1;
  const [chosen, choose] = useState(0);
  const [chosenPoint, choosePoint] = useState(0);
  const [tool, setTool] = useState<Tool>();
  const [sourceName, setSourceName] = useState('');
  const sources = project.sources.filter(({ panned }) => panned);
  const source = sources.find(({ name }) => name === sourceName);

  const paths = pathsIn(book.top);
  const index = Math.min(chosen, paths.length - 1);
  const item = index < 0 || tool?.isNew ? undefined : paths[index];
  const path = new Spot(book, ['trajectories', index], `path ${idOf(item)}`);
  const nodes = useMemo(() => nodesOf(item), [item]);
  const curve = useCurve(base, nodes.length === 0 ? idOf(item) : undefined, book.revision);
  const point = Math.min(chosenPoint, nodes.length - 1);
  const draft = useDraft<Vector>((places) => {
    const moves = new Map(Object.entries(places).map(([i, to]) => [Number(i), to]));
    return editPoints(path, 'moved a point of', (all) => all.move(moves));
  });
  const lanes = nodes.map((node, i) => {
    const to = draft.values[i];
    return to ? lanesFor(to, node.lanes) : node.lanes;
  });

  const create = (did: string, samples: readonly Timed[]): Promise<void> =>
    edit(book.file, `${did} a path`, (top) => {
      const id = Math.max(0, ...pathsIn(top).map((one) => idOf(one) ?? 0)) + 1;
      return [{ insert: ['trajectories'], value: { id, points: pointsOf(samples) } }];
    });
  const take = async ({ kind, isNew }: Tool, stroke: readonly Timed[]): Promise<void> => {
    const samples = simplified(kind === 'draw' ? evenlyPaced(stroke) : stroke);
    // At once, so that a quick second press goes on with the new path.
    setTool(kind === 'draw' ? { kind, isNew: false } : undefined);
    if (isNew) {
      choose(paths.length);
      choosePoint(0);
      await create(kind === 'draw' ? 'drew' : 'recorded', samples).catch((error: unknown) => {
        setTool({ kind, isNew });
        throw error;
      });
    } else if (kind === 'draw') {
      await edit(book.file, 'drew on a path', (top) => new Points(top, chosen).append(samples));
    } else {
      const changes = [{ set: path.at('points').place, value: pointsOf(samples) }];
      await edit(book.file, `recorded ${path.owner} again`, changes);
    }
  };
  const carry = ({ x, y, z }: Vector): void =>
    source &&
    send(`${base}/source/${source.number}/xyz`, ...[x, y, z].map((one) => rounded(one, 4)));

  const toolButton = (label: string, kind: Tool['kind'], isNew: boolean): VNode => {
    const isOn = tool?.kind === kind && tool.isNew === isNew;
    const toggle = (): void => {
      choose(Math.max(0, index));
      setTool(isOn ? undefined : { kind, isNew });
    };
    return (
      <button aria-pressed={isOn} onClick={toggle}>
        {kind === 'record' && <Icon name="record" />}
        {label}
      </button>
    );
  };
  const startByKeys = (): void => {
    const across = [-1, 1].map((side) => ({ time: side + 1, x: side / 2, y: 0.5, z: 0 }));
    setTool(undefined);
    choose(paths.length);
    void draft.attempt.run(() => create('added', across));
  };
  const ring = [-radius, radius].map((side) => ({ x: side, y: side }));
  const first = Math.max(0, point - MOST_HANDLES / 2);

  /** The selected point does, and the ends where that leaves room. */
  const showsTime = (i: number, map: Mapping): boolean => {
    const ranks = [point, 0, nodes.length - 1];
    if (!ranks.includes(i)) return false;
    const { left, top } = map.spot(nodes[i]);
    return ranks.slice(0, ranks.indexOf(i)).every((other) => {
      const spot = map.spot(nodes[other]);
      return Math.hypot(spot.left - left, spot.top - top) > LABEL_ROOM;
    });
  };
  const handles = (scale: Scale, map: Mapping): VNode[] =>
    nodes.slice(first, first + MOST_HANDLES).map((node, shown) => {
      const i = first + shown;
      const place = draft.values[i] ?? node;
      const remove = (): Promise<void> =>
        editPoints(path, 'removed a point of', (all) => all.remove(i));
      return (
        <Handle
          key={i}
          label={`Point ${i + 1}`}
          class={i === 0 ? 'path-point is-first' : 'path-point'}
          at={scale.inView(map.spot(place))}
          selected={i === point}
          onSelect={() => choosePoint(i)}
          onDrag={(spot, phase) => draft.change({ [i]: { ...map.place(spot), z: node.z } }, phase)}
          onStep={(right, up) => {
            const to = { x: place.x + right * STEP, y: place.y + up * STEP, z: node.z };
            draft.change({ [i]: to }, 'stepped');
          }}
          onRemove={() => {
            draft.flush();
            void draft.attempt.run(remove);
          }}
        >
          {showsTime(i, map) && <span class="plan-tag">{rounded(node.time, 2)} s</span>}
        </Handle>
      );
    });

  return (
    <div class="bench">
      <div class="bench-stage" onFocusOut={draft.flush}>
        <Plan
          label="Path plan"
          fit={[...rig.speakers, ...ring]}
          picture={rig.picture}
          hint={tool ? HINTS[tool.kind] : nodes.length > 0 ? 'Drag a point' : undefined}
        >
          {(scale) => {
            const map = mappingOf(scale, radius);
            return (
              <>
                <span class="plan-backdrop">
                  <SpeakerMarks speakers={rig.speakers} scale={scale} />
                </span>
                <Line
                  class="path-line"
                  line={nodes.length > 0 ? lineThrough(lanes) : curve}
                  map={map}
                />
                {source && <Traveller base={base} source={source} map={map} />}
                {handles(scale, map)}
                {tool && (
                  <Pad
                    map={map}
                    onMove={tool.kind === 'record' ? carry : undefined}
                    onStroke={(stroke) => void draft.attempt.run(() => take(tool, stroke))}
                  />
                )}
              </>
            );
          }}
        </Plan>
        <Why attempt={draft.attempt} />
        {tool && (
          <button class="primary plan-done" onClick={() => setTool(undefined)}>
            {tool.kind === 'draw' ? 'Done' : 'Cancel'}
          </button>
        )}
      </div>
      <div class="bench-side">
        <Card title="Paths">
          <div class="bench-row">
            {toolButton('Draw a path', 'draw', true)}
            {toolButton('Record a path', 'record', true)}
            <button onClick={startByKeys}>Add a line</button>
          </div>
          <div class="bench-list">
            {paths.map((one, i) => (
              <Pick
                key={i}
                current={one === item}
                onPick={() => (choose(i), choosePoint(0), setTool(undefined))}
              >
                <span class="index">{idOf(one)}</span>
                <span class="name">{textOf(valueAt(one, 'name')) || `Path ${idOf(one)}`}</span>
              </Pick>
            ))}
          </div>
          {paths.length === 0 && (
            <p class="bench-note">
              A path moves a sound through the room. A cue's trajectory step starts it.
            </p>
          )}
        </Card>
        {item !== undefined && (
          <PathInspector key={index} path={path} nodes={nodes}>
            {nodes.length > 0 && (
              <div class="bench-row">
                {toolButton('Draw on', 'draw', false)}
                {toolButton('Record again', 'record', false)}
              </div>
            )}
          </PathInspector>
        )}
        {point >= 0 && (
          <PointInspector
            path={path}
            nodes={nodes}
            index={point}
            radius={radius}
            onChoose={choosePoint}
          />
        )}
        <Trial
          base={base}
          sources={sources}
          source={source}
          id={idOf(item)}
          onChoose={setSourceName}
        />
      </div>
    </div>
  );
}

export function PathScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const rig = useRig(project);
  const file = fileOf('cues.yaml', project.base);
  const book = useFile(file);
  if (!file)
    return <p class="empty">Paths are kept with the cues, whose plugin is not installed.</p>;
  return rig && book ? <Paths project={project} rig={rig} book={book} /> : null;
}
