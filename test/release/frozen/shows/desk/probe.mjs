// Reads the store through the public contract, and writes what it finds to probe.jsonl.
import fs from 'node:fs';
import path from 'node:path';
import { float, signalBlock } from 'periphon/sdk';

const below = (prefixes, leaves) =>
  prefixes.split(' ').flatMap((prefix) => leaves.split(/\s+/).map((leaf) => `${prefix}/${leaf}`));

const STRIP = `trim offset/1 offset/2 offset/3 offset/4 offset/5 mute cut invert flip meter clip
  solo label isolate enabled group/1 group/2`;
const SOURCES = [1, 2, 3, 4, 5, 6].map((n) => `/P/source/${n}`).join(' ');
const CHANNELS = 'input/1 input/2 output/7 output/8 output/9 output/12';
const POINTS = [
  ...below('system', 'level trim mute limiter isolate aux/mute scene test/output test/level'),
  ...below('system/listener', 'yaw pitch roll x y z'),
  ...below(CHANNELS, `level ${STRIP} delay delay/enabled eq/enabled`),
  ...below('input/1/eq/1 input/1/eq/8 output/9/eq/1 output/9/eq/8', 'enabled type frequency gain q label'),
  ...below('/P /Q', 'volume mute'),
  ...below('/P/aux/1 /P/aux/2', `level ${STRIP}`),
  ...below(`${SOURCES} /Q/source/1`, `gain ${STRIP} state playhead output/1 output/12`),
  ...below('/P/source/1 /P/source/2', 'azimuth elevation distance x y z spread adm/name adm/dref adm/dmax'),
  ...below('/P/source/2/trajectory', `id enabled hold paused isolate rate repetitions rotation
    offset/x offset/y offset/z scale/x scale/y scale/z duration position percent`),
  ...below('/P', 'panner/param/width panner/transform/param/scale'),
  ...below('vgroup/1 vgroup/128', 'level trim mute invert solo label isolate'),
  ...below('automation/1 automation/2 automation/127', 'enabled cue subcue active list size next next/cue'),
  'automation/remaining',
  'automation/view',
];

const scale = signalBlock({
  channels: 'parallel',
  parameters: { scale: float({ min: 0, max: 2, default: 1 }) },
  create: ({ parameters }) => ({
    inputs: 1,
    outputs: 1,
    process([input], [output], { frames }) {
      for (let i = 0; i < frames; i++) output[i] = input[i] * parameters.scale;
    },
  }),
});

export default {
  name: 'probe',
  contract: 1,
  patches: { 'probe.scale': scale },
  hooks(_, { controls, messages, show }) {
    const plain = (key, value) => (value === Infinity || value === -Infinity ? `${value}` : value);
    const write = (value) =>
      fs.appendFileSync(path.join(show.folder, 'probe.jsonl'), `${JSON.stringify(value, plain)}\n`);
    const each = (read) =>
      Object.fromEntries(POINTS.filter((at) => controls.describe(at)).map((at) => [at, read(at)]));
    let replies = [];
    const asker = { name: 'probe', reply: (address, args) => replies.push([address, ...args]) };

    messages.route('/probe/ask', ({ args: [address, ...args] }) =>
      messages.receive({ address, args, sender: asker }),
    );
    messages.route('/probe/values', () => {
      write({ values: each((at) => controls.get(at)), fades: each((at) => controls.fadeOf(at)), replies });
      replies = [];
    });
    messages.route('/probe/declarations', () =>
      write(
        each((at) => {
          const { type, min, max, default: initial, unit, choices, read } = controls.describe(at);
          return { type, min, max, default: initial, unit, choices, readOnly: Boolean(read) };
        }),
      ),
    );
  },
};
