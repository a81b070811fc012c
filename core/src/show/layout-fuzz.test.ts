import { expect, it } from 'vitest';
import stock from '../../../plugins/layout-formats/src/index.js';
import { fuzzText } from '../../../test/support/fuzz.js';
import { isUserError, type ShowFiles } from '../sdk/index.js';
import { loadLayout } from './layout.js';

const SAMPLES = {
  'iem.json': `{"Name": "A", "Decoder": {"Matrix": [[1, 0.5, 0, 0]], "Routing": [2], "Weights": "maxrE",
    "ExpectedInputNormalization": "n3d", "SubwooferChannel": 3}, "LoudspeakerLayout": {"Loudspeakers": [
    {"Azimuth": 30, "Elevation": 0, "Radius": 1, "IsImaginary": false, "Channel": 2, "Gain": 1}]}}`,
  'legacy.xml': `<SpeakerSetup Name="A" SpatMode="1"><Ring>
    <Speaker Azimuth="90" Zenith="45" Radius="1" OutputPatch="3" Gain="0" DirectOut="0"/></Ring></SpeakerSetup>`,
  'three.xml': `<SPEAKER_SETUP VERSION="3"><SPEAKER_1 STATE="normal" GAIN="0">
    <POSITION X="1" Y="1" Z="0"/><HIGHPASS FREQ="80"/></SPEAKER_1></SPEAKER_SETUP>`,
  'four.xml': `<SPEAKER_SETUP SPEAKER_SETUP_VERSION="4"><SPEAKER_GROUP YAW="30" CARTESIAN_POSITION="(0, 0, 1)">
    <SPEAKER SPEAKER_PATCH_ID="9" CARTESIAN_POSITION="(0, 1, 0)"/></SPEAKER_GROUP></SPEAKER_SETUP>`,
  'zirkonium.xml': `<SpeakerSetup Name="A"><Ring><Speaker OutputPatch="1" PositionX="0" PositionY="3"/>
    <Speaker Azimuth="90" Distance="2"/></Ring></SpeakerSetup>`,
  'ssr.asd': `<asdf><header><name>A</name></header><reproduction_setup><skip number="2"/>
    <circular_array number="3" weight="1"><first><position x="2" y="0"/></first>
    <last><angle azimuth="90"/></last></circular_array></reproduction_setup></asdf>`,
  'a.ambdec': `/description A\n/dec/chan_mask b\n/dec/speakers 1\n/dec/coeff_scale fuma\n/speakers/{
    add_spkr L 2 30 0\n/}\n/matrix/{\norder_gain 1 1 0 0\nadd_row 1 1 1\n/}\n/end`,
  'a.csv': 'Channel;Name;Azimuth (°);Distance (cm);Role\n1;"Left";22,5;320;\n4;Sub;;;subwoofer\n',
  'a.yaml':
    'name: A\nspeakers:\n  - { name: L, azimuth: 30, distance: 3 }\n  - { x: 1, y: 2, channel: 5 }',
};

it.each(Object.entries(SAMPLES))(
  'reads or refuses %s however it is garbled',
  async (name, sample) => {
    const load = (text: string) => {
      const files = { resolve: () => name, label: () => name, readText: () => text };
      return loadLayout(
        { value: name, origin: { file: 'rig.txt' } },
        files as unknown as ShowFiles,
        async (ending) =>
          stock.layoutFormats!.filter(({ extensions }) => extensions.includes(ending)),
        () => undefined,
      );
    };
    await load(sample);
    await fuzzText(sample, 200, (text) =>
      load(text).then(
        ({ speakers, radius }) => {
          const numbers = speakers.flatMap(({ x, y, z, channel }) => [x, y, z, channel, radius]);
          expect(numbers.length > 0 && numbers.every(Number.isFinite)).toBe(true);
        },
        // A fault that the host had to catch for the reader counts as a crash.
        (error) =>
          expect(isUserError(error) && !error.message.includes('reader failed'), `${error}`).toBe(
            true,
          ),
      ),
    );
  },
);
