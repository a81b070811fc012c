import type { PatchInfo, ProjectInfo, Speaker, SpeakerRole } from 'periphon/sdk';
import type { PannerView, ProjectView, SpeakerView } from './protocol.js';

function speakersOf({ layout, stages, pannerChannels }: ProjectInfo): SpeakerView[] {
  // After a transform with fewer outputs, such as binaural, no output belongs to one speaker.
  const transform = stages.find(({ stage }) => stage === 'panner/transform');
  const panner = stages.find(({ stage }) => stage === 'panner');
  const channels = layout?.channels ?? panner?.outputs ?? 0;
  const outputs = transform && transform.outputs < channels ? [] : pannerChannels;
  // Without a layout, a panner's map is all that is known of the speakers.
  if (!layout) {
    return (panner?.drawing?.nodes ?? []).flatMap(({ x, y, label, output }) =>
      output === undefined
        ? []
        : { x, y, z: 0, name: label, role: 'speaker', output: outputs[output] },
    );
  }
  const view = (speakers: readonly Speaker[], role: SpeakerRole): SpeakerView[] =>
    speakers.map(({ x, y, z, name, channel }) => ({
      x,
      y,
      z,
      name,
      role,
      channel,
      output: outputs[channel - 1],
    }));
  return [
    ...view(layout.speakers, 'speaker'),
    ...view(layout.subwoofers, 'subwoofer'),
    ...view(layout.directOuts, 'direct'),
  ];
}

export function projectView(project: ProjectInfo): ProjectView {
  const { base, name, autoload, state } = project;
  const sources = project.sources.filter(({ vacant }) => !vacant);
  const stages = project.stages.map(({ stage, name, args, parameters, drawing, ...rest }) => ({
    stage,
    name,
    args,
    parameters,
    drawing,
    package: rest.package,
  }));
  const speakers = speakersOf(project);
  return { base, name, autoload, state, sources, stages, speakers };
}

/** The patches that the panner menu can offer. */
export function pannerViews(patches: readonly PatchInfo[]): PannerView[] {
  return patches
    .filter(({ role, configOnly }) => role !== 'transform' && !configOnly)
    .map(({ name, usage, description }) => ({ name, usage, description }))
    .sort((a, b) => a.name.localeCompare(b.name));
}
