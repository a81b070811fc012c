import type { ChainReport } from '../graph/chain-spec.js';
import type { Layout, SpeakerDescription } from '../sdk/index.js';
import { createLayout, presetLayout, ringLayout } from '../sdk/index.js';
import type { ShowHost } from './host.js';

function guessed(count: number): Layout | undefined {
  return count < 2 ? undefined : (presetLayout(count === 2 ? 'stereo' : '') ?? ringLayout(count));
}

/**
 * Where each system output stands. The first project to place an output decides; outputs that no
 * panner places are taken as a stereo pair or a ring, and the rest have no direction.
 */
function systemLayout(reports: readonly ChainReport[], outputs: number): Layout {
  const placed = new Map<number, SpeakerDescription>();
  const place = (layout: Layout | undefined, channels: readonly number[]): void => {
    for (const speaker of [...(layout?.speakers ?? []), ...(layout?.subwoofers ?? [])]) {
      const channel = channels[speaker.channel - 1];
      const role = layout?.subwoofers.includes(speaker) ? 'subwoofer' : 'speaker';
      const { azimuth, elevation } = speaker;
      if (channel > 0 && !placed.has(channel))
        placed.set(channel, { azimuth, elevation, channel, role });
    }
  };
  for (const { layout, pannerChannels } of reports)
    place(layout ?? guessed(pannerChannels.length), pannerChannels);
  for (const { outChannels } of reports) place(guessed(outChannels.length), outChannels);
  if (placed.size === 0) placed.set(1, { azimuth: 0, channel: 1 });
  for (let channel = 1; channel <= outputs; channel++) {
    if (!placed.has(channel)) placed.set(channel, { azimuth: 0, channel, role: 'direct' });
  }
  return createLayout({ name: 'the show', speakers: [...placed.values()] });
}

/** Call it once the first projects have loaded. The others are built just to find their speakers. */
export async function headphoneLayout({ show, projects }: ShowHost): Promise<Layout> {
  const reports = projects.active.flatMap(({ build }) => build?.report ?? []);
  for (const project of projects.all.filter(({ build }) => !build)) {
    reports.push(
      ...(await project.describe().then(
        (report) => [report],
        () => [],
      )),
    );
  }
  return systemLayout(reports, show.format.outputs);
}
