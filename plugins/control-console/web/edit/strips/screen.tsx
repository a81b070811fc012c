import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action } from '../../fields/attempt.js';
import { edit, fileOf, useFile } from '../../link/files.js';
import { state } from '../../link/state.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { Pick } from '../parts/card.js';
import { freeName } from '../parts/numbers.js';
import { RestartNotice } from '../setup/restart.js';
import { MixStrip, namesIn, SourceStrip } from './content.js';
import { PannerStrip, SystemStrip } from './system.js';

interface Entry {
  readonly id: string;
  readonly name: string;
  readonly body: () => VNode;
}

const isPanned = ({ stages }: ProjectView): boolean =>
  stages.some(({ stage }) => stage === 'panner');

/** With no project.yaml, each system input is a source. A new file must go on saying so. */
function add(project: ProjectView, content: FileView, list: 'sources' | 'mixes'): Promise<void> {
  const implied = content.revision === '' ? project.sources : [];
  const inputs = implied
    .filter(({ kind, joined }) => kind === 'input' && !joined)
    .map(({ number, panned }) => ({ input: number, ...(!panned && { to: `out ${number}` }) }));
  const noun = list === 'sources' ? 'source' : 'mix';
  return edit(content.file, `added a ${noun}`, (top) => [
    ...inputs.map((value) => ({ insert: ['sources'], value })),
    { insert: [list], value: { name: freeName(noun, namesIn(top, list)) } },
  ]);
}

export function StripScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const show = useFile(fileOf('show'));
  const config = useFile(fileOf('config', project.base));
  const content = useFile(fileOf('project.yaml', project.base));
  const [chosen, choose] = useState('');
  if (!show || !config || !content) return null;

  const listed = (list: 'sources' | 'mixes', Strip: typeof SourceStrip): Entry[] =>
    namesIn(content.top, list).map((name, index) => ({
      id: `${list}/${index}`,
      name,
      body: () => <Strip project={project} content={content} index={index} />,
    }));
  const system = (kind: 'Input' | 'Output', channels: readonly number[] = []): Entry[] =>
    channels.map((_, i) => {
      const [path, title] = [`${kind.toLowerCase()}/${i + 1}`, `${kind} ${i + 1}`];
      const speaker = project.speakers.find(({ output }) => kind === 'Output' && output === i + 1);
      const name =
        speaker && speaker.name !== `${speaker.channel}` ? `${title} · ${speaker.name}` : title;
      return { id: path, name, body: () => <SystemStrip show={show} path={path} title={name} /> };
    });
  const panner: Entry = {
    id: 'panner',
    name: 'All panned sound',
    body: () => <PannerStrip project={project} config={config} content={content} />,
  };
  const groups = [
    {
      title: 'Sources',
      entries: listed('sources', SourceStrip),
      list: 'sources',
      adds: 'Add source',
    },
    { title: 'Mixes', entries: listed('mixes', MixStrip), list: 'mixes', adds: 'Add mix' },
    {
      title: 'Outputs',
      entries: [
        ...(isPanned(project) ? [panner] : []),
        ...system('Output', state.show.value?.outputs),
      ],
    },
    { title: 'Inputs', entries: system('Input', state.show.value?.inputs) },
  ] as const;
  const all = groups.flatMap(({ entries }) => entries);
  const current = all.find(({ id }) => id === chosen) ?? all.at(0);

  return (
    <div class="bench strips">
      <RestartNotice />
      <nav class="strip-nav" aria-label="Strips">
        {groups.map((group) =>
          group.entries.length === 0 && !('list' in group) ? null : (
            <div key={group.title} class="strip-group" role="group" aria-label={group.title}>
              <h3>{group.title}</h3>
              {'list' in group && (
                <Action
                  label={group.adds}
                  onPress={async () => {
                    await add(project, content, group.list);
                    choose(`${group.list}/${group.entries.length}`);
                  }}
                >
                  Add
                </Action>
              )}
              <div class="bench-list">
                {group.entries.map(({ id, name }) => (
                  <Pick key={id} current={id === current?.id} onPick={() => choose(id)}>
                    <span class="name">{name}</span>
                  </Pick>
                ))}
              </div>
            </div>
          ),
        )}
      </nav>
      <div class="strip-desk">
        <div class="strip-cards" key={current?.id}>
          {current?.body()}
        </div>
      </div>
    </div>
  );
}
