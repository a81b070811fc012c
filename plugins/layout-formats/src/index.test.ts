import { describe, expect, it } from 'vitest';
import { createLayout, formatProblem, toProblem } from 'periphon/sdk';
import plugin from './index.js';

async function read(extension: string, text: string) {
  for (const format of plugin.layoutFormats!.filter((f) => f.extensions.includes(extension))) {
    const description = await format.read(text, 'f');
    if (description) return createLayout(description);
  }
  throw new Error('no format took it');
}

const refusal = (extension: string, text: string) =>
  read(extension, text).then(String, (error) => formatProblem(toProblem(error)));
const near = (value: number) => expect.closeTo(value, 3);

describe('IEM', () => {
  const Loudspeakers = [
    { Azimuth: 30, Elevation: 10, Radius: 2, IsImaginary: false, Channel: 7, Gain: 0.5 },
    { Azimuth: 0, Elevation: -90, Radius: 1, IsImaginary: true, Channel: 7, Gain: 0.25 },
  ];
  const file = (decoder: object, speakers: object[] = Loudspeakers) => {
    const Decoder = { Matrix: [[1, 1, 0, 0]], Routing: [7], ExpectedInputNormalization: 'n3d' };
    const lines = speakers.map((speaker) => JSON.stringify(speaker)).join(',\n');
    return `{"Decoder": ${JSON.stringify({ ...Decoder, ...decoder })},\n"LoudspeakerLayout": {"Loudspeakers": [\n${lines}]}}`;
  };

  it("takes Gain for imaginary speakers alone, and the decoder's subwoofer", async () => {
    expect(await read('.json', file({ SubwooferChannel: 4 }))).toMatchObject({
      speakers: [{ azimuth: 30, elevation: 10, metres: 2, channel: 7, trim: 0 }],
      imaginary: [{ downmix: 0.25 }],
      subwoofers: [{ channel: 4 }],
    });
  });

  it.each([
    [{ Weights: 'none' }, 1, Math.sqrt(3)],
    [{ Weights: 'maxrE' }, 1.0616, Math.sqrt(3) * 0.5744],
    [{ Weights: 'inPhase' }, 1.1067, Math.sqrt(3) / 3],
    [{ Weights: 'maxrE', WeightsAlreadyApplied: true }, 1.0616, Math.sqrt(3)],
    [{ ExpectedInputNormalization: 'sn3d' }, 1, 1],
  ])("turns a decoder with %j into weighted SN3D, at IEM's level", async (settings, level, y) => {
    const { decoder } = await read('.json', file(settings));
    const gains = [near(level), near(level * y), 0, 0];
    expect(decoder).toEqual({ order: 1, rows: [{ channel: 7, gains }] });
  });

  it('reads the generic spelling, and a decoder without a layout', async () => {
    const generic = JSON.stringify({ GenericLayout: { Elements: Loudspeakers } });
    expect((await read('.json', generic)).speakers[0].channel).toBe(7);
    const { Decoder } = JSON.parse(file({}));
    const { speakers } = await read('.json', JSON.stringify({ Decoder }));
    expect(speakers).toMatchObject([{ azimuth: 90, channel: 7 }]);
  });

  it('says what is wrong, and where', async () => {
    const broken = file({}, [Loudspeakers[0], { Elevation: 0 }]);
    expect(await refusal('.json', broken)).toMatch(/^f:4: "Azimuth" of speaker 2 is missing/);
    expect(await refusal('.json', file({}).slice(0, -9))).toContain('not valid JSON');
    expect(await refusal('.json', file({ Matrix: [[1, 2]] }))).toContain('has 2 columns');
    expect(await refusal('.json', file({ Routing: [1, 2] }))).toContain('does not match');
  });
});

describe('SpatGRIS', () => {
  const legacy = (mode: number) => `<SpeakerSetup SpatMode="${mode}"><Ring>
    <Speaker PositionX="9" Azimuth="90" Zenith="45" Radius="0.5" OutputPatch="3" Gain="-2" HighPassCutoff="60" DirectOut="0"/>
    <Speaker Azimuth="0" Zenith="0" Radius="1" OutputPatch="3" HighPassCutoff="0" DirectOut="1"/>
    </Ring></SpeakerSetup>`;
  const version4 = (group: string) => `<SPEAKER_SETUP SPEAKER_SETUP_VERSION="4.0.0">
    <SPEAKER_GROUP CARTESIAN_POSITION="(0, 0, 0)">
    <SPEAKER_GROUP SPEAKER_GROUP_NAME="Side" CARTESIAN_POSITION="(-1, 0, 0)" ${group}>
    <SPEAKER SPEAKER_PATCH_ID="9" CARTESIAN_POSITION="(0, 1, 0)" GAIN="1.5" HIGHPASS_FREQ="70"/>
    </SPEAKER_GROUP></SPEAKER_GROUP></SPEAKER_SETUP>`;

  it('reads a legacy dome clockwise, and moves a repeated output to the end', async () => {
    expect(await read('.xml', legacy(0))).toMatchObject({
      speakers: [{ azimuth: -90, elevation: 45, channel: 3, trim: -2, highpass: 60 }],
      directOuts: [{ channel: 4, highpass: undefined }],
    });
  });

  it('reads a legacy cube as a cylinder', async () => {
    const { speakers } = await read('.xml', legacy(1));
    expect(speakers[0]).toMatchObject({ azimuth: near(-90), metres: near(Math.SQRT1_2) });
  });

  it('takes the channel of version 3 from the tag, and keeps a mute', async () => {
    const text = `\n<?xml version="1.0"?><SPEAKER_SETUP VERSION="3.3.0">
      <SPEAKER_12 STATE="muted" GAIN="0"><POSITION X="1" Y="1" Z="0"/><HIGHPASS FREQ="80"/></SPEAKER_12>
      <SPEAKER_2 DIRECT_OUT_ONLY="1"><POSITION X="0" Y="1" Z="-4.37e-8"/></SPEAKER_2></SPEAKER_SETUP>`;
    expect(await read('.xml', text)).toMatchObject({
      speakers: [{ channel: 12, azimuth: -45, trim: -Infinity, highpass: 80 }],
      directOuts: [{ channel: 2 }],
    });
    expect(await refusal('.xml', text.replace('X="0"', ''))).toMatch(
      /^f:4: X of SPEAKER_2 is missing/,
    );
    expect(await refusal('.xml', text.replace('</SPEAKER_12>', ''))).toContain('not valid XML');
  });

  it('places version 4 within its group', async () => {
    const { speakers } = await read('.xml', version4('YAW="0.0"'));
    expect(speakers).toMatchObject([{ channel: 9, azimuth: 45, trim: 1.5, highpass: 70 }]);
  });

  // Worked out with the quaternion that SpatGRIS's source describes.
  it.each([
    ['YAW="90"', '0, 1, 0', [-1, 0, 0]],
    ['YAW="30" PITCH="20" ROLL="50"', '0.3, 1, 0.5', [-0.8782, -0.7384, -0.1536]],
  ])('turns a group with %s, and then moves it', async (angles, place, [x, y, z]) => {
    const [speaker] = (await read('.xml', version4(angles).replace('0, 1, 0', place))).speakers;
    const metres = [speaker.x, speaker.y, speaker.z].map((axis) => axis * speaker.metres);
    expect(metres).toEqual([x - 1, y, z].map(near));
  });
});

describe('Zirkonium', () => {
  const setup = (...speakers: string[]) =>
    `<SpeakerSetup Version="3.0"><Ring>${speakers.map((one) => `\n<Speaker ${one}/>`).join('')}</Ring></SpeakerSetup>`;

  it('reads positions in metres, or else clockwise angles', async () => {
    const text = setup(
      'OutputPatch="5" PositionX="-3" PositionY="0" PositionZ="3" Azimuth="-90" Elevation="45"',
      'OutputPatch="2" Azimuth="30" Elevation="10" Distance="4"',
    );
    expect((await read('.xml', text)).speakers).toMatchObject([
      { channel: 5, azimuth: 90, elevation: near(45), metres: near(3 * Math.SQRT2) },
      { channel: 2, azimuth: -30, elevation: 10, metres: 4 },
    ]);
    expect(await refusal('.xml', setup('PositionX="1"'))).toMatch(/^f:2: PositionY of speaker 1/);
  });
});

it.each([
  ['.csv', `azimuth\n${'0\n'.repeat(10_001)}`, 'rows'],
  ['.csv', `azimuth\n${'0,'.repeat(200_002)}`, 'cells'],
  ['.xml', `<SPEAKER_SETUP>${'<a/>'.repeat(40_000)}</SPEAKER_SETUP>`, 'tags and attributes'],
  ['.json', `{"Decoder": [${'0,'.repeat(300_000)}0]}`, 'values'],
])('refuses a %s file past a limit (%#)', async (extension, text, what) => {
  expect(await refusal(extension, text)).toContain(`too many ${what}`);
});

it("does not count a spreadsheet's empty rows after the last", async () => {
  const { speakers } = await read('.csv', `azimuth,name\n30,\n${',\n'.repeat(65_000)}`);
  expect(speakers).toHaveLength(1);
});

describe('SSR', () => {
  const setup = (body: string) => `<asdf><reproduction_setup>\n${body}</reproduction_setup></asdf>`;
  const at = (tag: string, x: number, y: number) =>
    `<${tag}><position x="${x}" y="${y}"/></${tag}>`;
  const azimuths = async (body: string) =>
    (await read('.asd', setup(body))).speakers.map(({ azimuth }) => Math.round(azimuth) + 0);

  it('numbers channels in order, with skips', async () => {
    const body = `<skip number="2"/>
      <loudspeaker weight="0.5" delay="0.002"><position x="+0.866" y="0.5"/></loudspeaker>
      <loudspeaker model="subwoofer"><position x="1" y="0"/></loudspeaker><skip/>`;
    expect(await read('.asd', setup(body))).toMatchObject({
      speakers: [{ channel: 3, azimuth: expect.closeTo(30, 1), trim: near(-6.0206), delay: 2 }],
      subwoofers: [{ channel: 4 }],
      channels: 5,
    });
  });

  it('spaces linear arrays by their second or last speaker', async () => {
    const line = (end: string) =>
      `<linear_array number="3">${at('first', 1, 1)}${end}</linear_array>`;
    expect(await azimuths(line(at('second', 1, 0)))).toEqual([45, 0, -45]);
    expect(await azimuths(line(at('last', 1, -1)))).toEqual([45, 0, -45]);
    expect(await refusal('.asd', setup(line('')))).toMatch(/^f:2: .*channel 1 has no <last>/);
  });

  it('turns circular arrays anticlockwise about their centre', async () => {
    const arc = (more: string) =>
      `<circular_array number="3">${at('first', 2, 0)}${more}</circular_array>`;
    expect(await azimuths(arc(''))).toEqual([0, 120, -120]);
    expect(await azimuths(arc('<last><angle azimuth="-90"/></last>'))).toEqual([0, -45, -90]);
    const offCentre = `${at('center', 1, 0)}<second><angle azimuth="60"/></second>`;
    expect(await azimuths(arc(offCentre))).toEqual([0, 30, 60]);
  });

  it('refuses a scene, and an array beyond the limit', async () => {
    expect(await refusal('.asd', '<asdf><scene_setup/></asdf>')).toContain('may be a scene');
    expect(await refusal('.asd', setup('<circular_array number="1e9"/>'))).toContain('cannot be');
  });
});

describe('AmbDec', () => {
  const preset = (scale: string) => `/description Two # a comment
/dec/chan_mask 10b
/dec/speakers 2
/dec/coeff_scale ${scale}
/speakers/{
add_spkr L 2.5 30 10 system:playback_1
add_spkr R 2.5 -30 0
/}
/lfmatrix/{
add_row 9 9 9 9
add_row 9 9 9 9
/}
/hfmatrix/{
order_gain 2 1 0.5 0
add_row 1 1 1 1
add_row 1 -1 1 1
/}
/end`;

  it('reads the distance first', async () => {
    const { speakers } = await read('.ambdec', preset('n3d'));
    expect(speakers[0]).toMatchObject({ name: 'L', metres: 2.5, azimuth: 30, elevation: 10 });
  });

  it.each([
    ['sn3d', 2, 1, 0.5],
    ['n3d', 2, Math.sqrt(3), Math.sqrt(5) / 2],
    ['fuma', Math.SQRT2, 1, 1 / Math.sqrt(3)],
  ])('spreads the upper band of a %s matrix over its mask', async (scale, w, first, second) => {
    const { decoder } = await read('.ambdec', preset(scale));
    const gains = [w, -first, 0, first, 0, 0, 0, 0, second].map(near);
    expect(decoder).toMatchObject({ order: 2, rows: [{ channel: 1 }, { channel: 2, gains }] });
  });

  it.each([
    ['-30 0', '-30', /^f:7: the elevation of speaker 2 \("R"\) is missing/],
    ['speakers 2', 'speakers 3', /^f:3: .*announces 3/],
    ['1 -1 1 1', '1 -1', /^f:16: the row of speaker 2 has 2 values/],
    ['/}\n/end', '', /^f:13: .*never closed/],
    ['10b', 'wxyz', /^f:2: the channel mask/],
  ])('refuses a file where %j became %j', async (from, to, message) => {
    expect(await refusal('.ambdec', preset('n3d').replace(from, to))).toMatch(message);
  });
});
