import { signal, type Signal } from '@preact/signals';
import { clamp } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { ProjectView } from '../protocol.js';
import { Panel } from '../controls/panel.js';
import { count } from '../format.js';
import { watch } from '../link/socket.js';
import { state } from '../link/state.js';
import { Inspector } from './inspector.js';
import { Motion } from './motion.js';
import { ABOVE, SIDE } from './projection.js';
import type { Scene } from './scene.js';
import { SourceList } from './source-list.js';
import { View } from './view.js';

/** Trajectories are shown for this many sources, and for the selected one. */
const TRAJECTORIES = 32;
const ZOOM = { step: 1.4, least: -5, most: 2 };

function useTrajectories(base: string, sources: readonly number[]): Scene['trajectories'] {
  const outlines = state.outlines.value;
  const paths = sources.map((number) => `${base}/source/${number}`);
  useEffect(() => watch({ outlines: paths }), [paths.join()]);
  return useMemo(
    () => sources.map((source, index) => ({ source, path: outlines.get(paths[index]) ?? [] })),
    [paths.join(), outlines],
  );
}

/** Advances the sources with the screen's refresh. The signal changes when there is news to paint. */
function usePulse({ base, motion, selected }: Scene): Signal<number> {
  const pulse = useMemo(() => signal(0), []);
  useEffect(() => {
    let painted = state.frame.value;
    let request = requestAnimationFrame(function step(time) {
      request = requestAnimationFrame(step);
      const frame = state.frame.value;
      if (frame.project !== base) return;
      const moved = motion.advance(frame, time, selected && selected - 1);
      if (moved || frame !== painted) pulse.value = time;
      painted = frame;
    });
    return () => cancelAnimationFrame(request);
  }, [base, motion, selected]);
  return pulse;
}

function Room({ project }: { readonly project: ProjectView }): VNode {
  const { base, speakers, stages } = project;
  const [chosen, select] = useState<number>();
  const [zoom, setZoom] = useState(0);
  const motion = useMemo(() => new Motion(), []);
  const sources = useMemo(() => project.sources.filter(({ panned }) => panned), [project]);
  const source =
    project.sources.find(({ number }) => number === chosen) ??
    sources.at(0) ??
    project.sources.at(0);
  const selected = source?.number;
  const traced = sources.filter(({ number }, place) => place < TRAJECTORIES || number === selected);
  const trajectories = useTrajectories(
    base,
    traced.map(({ number }) => number),
  );
  const scene = useMemo((): Scene => {
    const drawing = stages.find(({ stage }) => stage === 'panner')?.drawing;
    const scale = ZOOM.step ** zoom;
    return { base, speakers, drawing, sources, selected, trajectories, motion, zoom: scale };
  }, [project, selected, trajectories, zoom]);
  const pulse = usePulse(scene);
  const zoomBy = (steps: number): void => setZoom(clamp(zoom + steps, ZOOM.least, ZOOM.most));

  return (
    <div class="room">
      <View plane={ABOVE} scene={scene} pulse={pulse} onSelect={select}>
        <span class="zoom joined">
          <button aria-label="Zoom out" title="Zoom out" onClick={() => zoomBy(-1)}>
            −
          </button>
          <button aria-label="Zoom in" title="Zoom in" onClick={() => zoomBy(1)}>
            +
          </button>
        </span>
        <span id="space-keys" class="keys">
          Arrows move the source, Shift further, Alt finer. [ and ] choose another.
        </span>
      </View>
      <View plane={SIDE} scene={scene} pulse={pulse} onSelect={select} />
      <SourceList base={base} sources={project.sources} selected={selected} onSelect={select} />
      {source && <Inspector key={selected} base={base} source={source} />}
    </div>
  );
}

export function Space(): VNode {
  const projects = state.projects.value.filter(({ sources }) => sources.length > 0);
  const [chosen, choose] = useState<string>();
  const project =
    projects.find(({ base }) => base === chosen) ??
    projects.find(({ sources }) => sources.some(({ panned }) => panned)) ??
    projects.at(0);
  useEffect(() => watch({ project: project?.base }), [project?.base]);

  const tools = project && (
    <>
      {projects.length > 1 && (
        <select
          aria-label="Project on show"
          value={project.base}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          {projects.map(({ base, name }) => (
            <option value={base}>{name}</option>
          ))}
        </select>
      )}
      <span class="note">
        {count(project.speakers.length, 'speaker')} · {count(project.sources.length, 'source')}
      </span>
    </>
  );
  return (
    <Panel title="Space" tools={tools}>
      {project ? (
        <Room key={project.base} project={project} />
      ) : (
        <p class="empty">
          {state.projects.value.some((one) => one.state === 'loaded')
            ? 'No sound is playing or ready. Press Edit to add sounds.'
            : 'Load a project to see its speakers and sources.'}
        </p>
      )}
    </Panel>
  );
}
