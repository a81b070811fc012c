// Generated cue lists, for the property that tracking to a cue sounds the same as playing to it.
import fc from 'fast-check';
import { expect } from 'vitest';
import { makeShow, RATE, render, wavBytes } from './show.js';

/** From one Go to the next: time for a chain of two cues to end. */
const GAP = 1;
const CUES = 7;

/** `/dump` logs what can be heard of each source. */
const DUMP = `export default {
  name: 'dump',
  contract: 1,
  hooks: (_, { messages, controls, projects, log }) =>
    messages.route('/dump', () => {
      for (const { name, number, vacant } of projects.get('/P').sources) {
        const get = (leaf) => controls.get('/P/source/' + number + '/' + leaf);
        if (vacant || get('state') !== 'playing') continue;
        const level = get('gain') + get('envelope') + get('offset/5');
        const values = [get('mute') ? 0 : 10 ** (level / 20), ...['x', 'y', 'z', 'spread'].map(get)];
        log.info('heard ' + JSON.stringify([name.replace(/~.*/, ''), ...values]));
      }
    }),
};`;

const TRAJECTORIES = [
  {
    id: 1,
    points: [
      { x: -300, y: 800 },
      { time: 0.2, x: -100, y: 700 },
    ],
  },
  {
    id: 2,
    points: [
      { x: 500, y: 0, divergence: 20 },
      { time: 0.2, y: -200, divergence: 40 },
    ],
  },
  {
    id: 3,
    points: [
      { azimuth: 100, level: -3 },
      { time: 0.1, azimuth: 105, level: -4 },
    ],
  },
];

/** Times lie on block edges. Each player has a signal, a loop that plays, one that waits, and sounds. */
function storyFor(player: number) {
  const time = fc.constantFrom(0, 0, 0.04, 0.1, 0.2);
  const timing = { wait: time, fade: time };
  const [signal, auto, bed, rain, hit] = ['signal', 'auto', 'bed', 'rain', 'hit'].map(
    (name) => name + player,
  );
  const anyone = fc.constantFrom(signal, auto, bed, rain, rain, hit);
  const level = fc.constantFrom(-20, -9, -3, 0);
  const value = fc.oneof(
    fc.record({ gain: level }),
    fc.record({ azimuth: fc.constantFrom(-170, -60, 20, 150) }),
    fc.record({ distance: fc.constantFrom(0.5, 1) }),
    fc.record({ x: fc.constantFrom(-0.7, 0.4) }),
    fc.record({ y: fc.constantFrom(-0.6, 0.9) }),
    fc.record({ spread: fc.constantFrom(0, 0.5) }),
    fc.record({ mute: fc.boolean() }),
  );
  const step = fc.oneof(
    {
      weight: 2,
      arbitrary: fc.record({
        file: fc.constant('dc.wav'),
        name: fc.constant(rain),
        loop: fc.constant(true),
        gain: level,
        ...timing,
      }),
    },
    {
      weight: 4,
      arbitrary: fc
        .tuple(anyone, value, fc.record({ ...timing, curve: fc.constantFrom('s', 'linear') }))
        .map(([change, ...rest]) => Object.assign({ change }, ...rest)),
    },
    {
      weight: 2,
      arbitrary: fc.record({ trajectory: fc.constantFrom(1, 2, 3), source: anyone, wait: time }),
    },
    {
      weight: 1,
      arbitrary: fc.record({ file: fc.constant('dc.wav'), name: fc.constant(hit), wait: time }),
    },
    { weight: 1, arbitrary: fc.record({ stop: anyone, ...timing }) },
    { weight: 1, arbitrary: fc.record({ play: fc.constantFrom(signal, auto, bed), ...timing }) },
    {
      weight: 1,
      arbitrary: fc
        .tuple(anyone, level, time)
        .map(([name, to, wait]) => ({ do: `set source/${name}/gain = ${to}`, wait })),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(anyone, level, time)
        .map(([name, to, wait]) => ({ send: `/P/source/${name}/gain ${to}`, wait })),
    },
    { weight: 1, arbitrary: fc.record({ devamp: fc.constantFrom(rain), wait: time }) },
  );
  const cue = fc.record({
    steps: fc.array(step, { minLength: 1, maxLength: 4 }),
    follow: fc.constantFrom(undefined, undefined, 0, 0.1, 'end'),
  });
  const sources = [
    { name: signal, signal: 'dc', gain: -6 },
    { name: auto, file: 'dc.wav', loop: true, azimuth: 45 },
    { name: bed, file: 'dc.wav', loop: true, autoplay: false, x: 0.2, y: -0.5 },
  ];
  // So that every name is known, whatever was drawn.
  const names = [rain, hit].map((name) => ({ file: 'dc.wav', name }));
  return fc
    .array(cue, { minLength: CUES, maxLength: CUES })
    .map((cues) => ({ cues, sources, names }));
}

/** Plays each player's list to a cue. Then plays on to the end, tracks back, and compares. */
export function expectTrackingToMatch(seed: number, players: number) {
  const stories = Array.from({ length: players }, (_, i) => {
    const player = i + 1;
    const [{ cues, ...rest }] = fc.sample(storyFor(player), {
      seed: 1000 * seed + player,
      numRuns: 1,
    });
    // Only every other cue follows, so the Gos are at 0, 2, 4 and 6, or between those too.
    const entries = cues.map(({ follow }, k) => ({
      cue: 100 * player + k,
      follow: k % 2 || k === CUES - 1 ? undefined : follow,
    }));
    const gos = (count: number) =>
      entries.slice(0, count).filter((_, k) => entries[k - 1]?.follow === undefined).length;
    const target = 2 + 2 * (player % 3);
    return { ...rest, player, cues, entries, target, toTarget: gos(target), toEnd: gos(CUES) };
  });
  const book = {
    trajectories: TRAJECTORIES,
    subcues: [{ id: 1, steps: stories.flatMap(({ names }) => names) }],
    cues: stories.flatMap(({ cues, entries }) =>
      cues.map(({ steps }, k) => ({ id: entries[k].cue, steps })),
    ),
    lists: stories.map(({ player, entries }) => ({ id: player, player, cues: entries })),
  };
  const show = makeShow({
    configs: 'Plugins = dump.mjs',
    sources: stories.flatMap(({ sources }) => sources),
    files: {
      'dump.mjs': DUMP,
      'Projects/P/cues.yaml': JSON.stringify(book, null, 1),
      'Projects/P/dc.wav': wavBytes([new Float32Array(RATE / 20).fill(0.05)]),
    },
  });
  const [played, ended] = [CUES * GAP, 2 * CUES * GAP];
  const score = stories.flatMap(({ player, entries, target, toTarget, toEnd }) => [
    ...Array.from(
      { length: toEnd },
      (_, go) =>
        `${(go < toTarget ? 0 : played + 0.1 - toTarget * GAP) + go * GAP} /do go ${player}`,
    ),
    `${ended - 0.5} /do track ${entries[target].cue} ${player}`,
  ]);
  const lines = [...score, `${played} /dump`, `${ended} /dump`];
  lines.sort((a, b) => parseFloat(a) - parseFloat(b));
  const { output, at } = render(show, { score: lines.join('\n'), duration: ended + 0.01 });
  expect(output).not.toMatch(/error|warning/);

  const dumps = output.match(/(^.*heard .*\n)+/gm) ?? [];
  const [byPlaying, byTracking] = dumps.map((dump) =>
    [...dump.matchAll(/heard (.*)/g)]
      .map(([, json]) => JSON.parse(json) as [string, ...number[]])
      .sort(
        (a, b) =>
          a[0].localeCompare(b[0]) ||
          a.slice(1).reduce<number>((by, x, i) => by || Math.round(20 * (+x - +b[i + 1])), 0),
      ),
  );
  // A trajectory that is taken over still finishes its chord of 10 ms.
  const near = ([name, ...values]: [string, ...number[]]) => [
    name,
    ...values.map((x) => expect.closeTo(x, 1.4)),
  ];
  expect(byPlaying.length).toBeGreaterThan(players);
  for (const { player, cues, entries, target } of stories) {
    const own = ([name]: [string, ...number[]]) => name.replace(/^\D+/, '') === `${player}`;
    const story = cues.map(({ steps }, k) => JSON.stringify([entries[k], ...steps]));
    story.splice(target, 0, 'It tracks to here.');
    expect
      .soft(byTracking.filter(own), `\n${story.join('\n')}\n`)
      .toEqual(byPlaying.filter(own).map(near));
  }
  expect(at(ended)).toEqual(at(played).map((x) => expect.closeTo(x, 1.4)));
}
