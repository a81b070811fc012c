import { presetLayout } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { projectView } from './views.js';

const lights = (project) =>
  projectView({ sources: [], stages: [], ...project }).speakers.map(
    ({ name, output }) => `${name} ${output}`,
  );

it('lights each speaker by the system output of its channel', () => {
  const project = { layout: presetLayout('5.1'), pannerChannels: [11, 12, 13, 14, 15, 16] };
  expect(lights(project)).toEqual(['L 11', 'R 12', 'C 13', 'Ls 15', 'Rs 16', 'LFE 14']);
});

it('lights no speaker by the two ears of a binaural transform', () => {
  const stages = [{ stage: 'panner/transform', outputs: 2 }];
  const project = { layout: presetLayout('ring 3'), pannerChannels: [1, 2], stages };
  expect(lights(project)).toEqual(['1 undefined', '2 undefined', '3 undefined']);
});

it("takes the speakers from a panner's map when there is no layout", () => {
  const nodes = [{ label: 'door', output: 1 }, { label: 'off' }];
  const stages = [{ stage: 'panner', outputs: 2, drawing: { nodes, edges: [] } }];
  expect(lights({ pannerChannels: [7, 8], stages })).toEqual(['door 8']);
});
