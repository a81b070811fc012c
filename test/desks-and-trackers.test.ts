import { expect, it } from 'vitest';
import { cueShow, CUES, expectNear, play } from './support/cues.js';
import { largestStep, makeShow, periphon, render } from './support/show.js';

/** A line every 0.04 s, each with the probe's x, y and z that it must lead to. */
function expectPlaces(show: string, steps: [line: string, place?: number[]][]) {
  const score = steps.map(([line], i) => `${(i * 0.04).toFixed(2)} ${line}`).join('\n');
  const result = play(show, score, steps.length * 0.04);
  for (const [i, [line, place]] of steps.entries()) {
    const near = place?.map((value) => expect.closeTo(value, 3));
    if (place) expect([line, result.at((i + 1) * 0.04).slice(5)]).toEqual([line, near]);
  }
  return result;
}

/** The probe on three speakers 4 m away. */
const RIG = {
  rig: 'Project {\nvolume = 0\n}\nPanner {\npatch = probe\nlayout = three.yaml\noutput_channels = 6-8\n}\n',
  sources: [
    { name: 'quiet', signal: 'dc', mute: true },
    { name: 'Hamlet', signal: 'dc' },
  ],
  files: {
    'Projects/P/three.yaml': JSON.stringify({
      speakers: [0, 120, -120].map((azimuth) => ({ azimuth, distance: 4 })),
    }),
  },
};

it("the DS100's positions are metres in its own axes, or shares of an area", () => {
  const sections = 'DS100 {\nAxes = y -x z\nOrigin = 0 2 0\nArea = 2 4 0 -4 2\n}';
  const { output } = expectPlaces(cueShow(undefined, { ...RIG, sections }), [
    ['/dbaudio1/positioning/source_position/2 1 2 3', [0.5, 0.25, 0.75]],
    ['/dbaudio1/positioning/source_position_x/2 -2', [0.5, 1, 0.75]],
    ['/dbaudio1/positioning/source_position_xy/* 0 -4', [-1, 0.5, 0.75]],
    ['/dbaudio1/coordinatemapping/source_position/1/2 0.75 0 0', [0.5, -1, 0]],
    ['/dbaudio1/coordinatemapping/source_position_xy/2/[1-2] 0.25 0.5', [0.5, 0.25, 0]],
    ['/dbaudio1//source_position_y/2/2 1', [0.5, 0.5, 0]],
    ['/dbaudio1/positioning/source_position_xy/2 1', [0.5, 0.5, 0]],
    ['/dbaudio1/positioning/source_position_x/3 1'],
    ['/dbaudio1/coordinatemapping/source_position_x/1 1'],
    ['/dbaudio1/matrixinput/levelmeterpremute/1 1'],
    ['/dbaudio1/matrixinput/gian/1 1'],
  ]);
  expect(output.match(/(?<=dropped \S+: ).*/g)).toEqual([
    'it has 1 argument',
    'there is no source 3',
    'this address of the DS100 is not answered',
    '/dbaudio1/matrixinput/levelmeterpremute can only be read',
    'this address of the DS100 is not answered',
  ]);
  expect(output).toContain('Did you mean "/dbaudio1/matrixinput/gain"');
});

it("the DS100's matrix, sends, delay modes and scenes reach Periphon's own", () => {
  const project = {
    sources: [
      { name: 'voice', signal: 'dc', mute: true },
      { signal: 'dc', to: 'out 1' },
    ],
    mixes: [{ name: 'hall', to: 'out 2' }],
  };
  const show = makeShow({
    rig: 'Project {\nvolume = 0\noutput_channels = 1-4\n}\nPanner {\npatch = panner.delay\nlayout = ring 4\noutput_channels = 5-8\n}\n',
    sources: null,
    files: {
      'Projects/P/project.yaml': JSON.stringify(project),
      [CUES]: 'cues: [{ id: 1 }, { id: 2.05 }, { id: 3 }]',
    },
  });
  const steps: [string, number[]][] = [
    ['matrixinput/gain/2 -20', [0.1, 0, 0]],
    ['matrixinput/reverbsendgain/2 0', [0.1, 0.1, 0]],
    ['matrixnode/gain/2/3 -20', [0.1, 0.1, 0]],
    ['matrixnode/enable/2/3 1', [0.1, 0.1, 0.01]],
    ['matrixoutput/mute/1 1', [0, 0.1, 0.01]],
    ['matrixoutput/gain/2 -20', [0, 0.01, 0.01]],
    ['matrixinput/reverbsendgain/2 -120', [0, 0, 0.01]],
    ['matrixinput/mute/2 1', [0, 0, 0]],
  ];
  const score = [
    ...steps.map(([line], i) => `${(i * 0.04).toFixed(2)} /dbaudio1/${line}`),
    ...['positioning/source_delaymode/1 1', 'positioning/source_spread/1 7', 'scene/*']
      .concat([
        'scene/recall 2 5',
        'scene/next',
        'scene/next 0',
        'scene/previous',
        'scene/recall 1',
      ])
      .map((line) => `0.3 /dbaudio1/${line}`),
    '0.3 /do get source/1/param/mode\n0.3 /do get source/1/spread',
  ];
  const { at, output } = play(show, score.join('\n'), 0.32);
  steps.forEach(([, levels], i) => expectNear(at((i + 1) * 0.04).slice(0, 3), levels, 4));
  expect(output).toMatch(/param\/mode = tight\n.*spread = 1\n/);
  expect(output.match(/(?<=player 1: cue )\S+/g)).toEqual(['2.05', '3', '2.05', '1']);
  expect(output).not.toContain('dropped');
});

it('a source follows its tracker by name or ID from a stage origin, until a cue frees it', () => {
  const sections =
    'PosiStageNet {\nTracker = "the prince" hamlet\nSmoothing = 0\nOrigin = 0 2 0\nRotation = 90\n}';
  expectPlaces(cueShow(undefined, { ...RIG, sections }), [
    ['/psn/position 7 1 2 3', [0, 1, 0]],
    ['/psn/name 7 "The Prince"'],
    ['/psn/position 7 1 2 3', [-0.75, 0.75, 0.5]],
    ['/psn/position 2 0 0 0', [-0.75, 0.75, 0.5]],
    ['/do set source/Hamlet/tracker = 2'],
    ['/psn/position 2 0 0 0', [0, 0.5, 0]],
    ['/psn/position 7 1 2 3', [0, 0.5, 0]],
    ['/do set source/Hamlet/tracker = none'],
    ['/psn/position 2 1 1 1', [0, 0.5, 0]],
  ]);
});

it("smoothing evens out a tracker's jitter, and one that is lost holds still", () => {
  // 50 a second, 20 cm to either side of x = 2 m.
  const packets = Array.from(
    { length: 50 },
    (_, i) => `${i / 50} /psn/position 2 ${i % 2 ? 2.2 : 1.8} 0 0`,
  );
  const show = cueShow(undefined, { ...RIG, sections: 'PosiStageNet {\n}' });
  const { channels, output } = render(show, { score: packets.join('\n'), duration: 2.1 });
  const metres = channels[5].map((x) => 4 * x);
  const settled = metres.subarray(38400, 47040);
  expect(Math.max(...settled) - Math.min(...settled)).toBeLessThan(0.06);
  expect(largestStep(channels[5])).toBeLessThan(2e-4);
  expect(new Set(metres.subarray(57600))).toEqual(new Set([expect.closeTo(2.2, 4)]));
  expect(output.match(/.*tracker 2.*/g)).toEqual([
    'following tracker 2',
    'warning: tracker 2 is lost; its sources hold still',
  ]);
});

it('check gives each mistake in these sections and steps its line', () => {
  const show = cueShow(
    'cues:\n  - id: 1\n    steps:\n      - { udp: hello }\n      - { tcp: [1, 256], to: "a:1" }',
    {
      sections: 'DS100 {\nAxes = x x z\n}\nPosiStageNet {\nGroup = 10.0.0.1\n}',
    },
  );
  const { status, output } = periphon(['check', show]);
  expect(output).toMatch(/am_config.txt:\d+: .*Axes cannot be "x x z"/);
  expect(output).toMatch(/am_config.txt:\d+: .*"10.0.0.1" is not a multicast group/);
  expect(output).toMatch(/cues.yaml:5: .*the step has no "to"/);
  expect(output).toMatch(/cues.yaml:6: .*"256" is not a byte/);
  expect(status).toBe(1);
});
