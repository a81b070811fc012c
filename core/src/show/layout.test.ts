import { describe, expect, it, vi } from 'vitest';
import stock from '../../../plugins/layout-formats/src/index.js';
import { tempFolder } from '../../../test/support/show.js';
import { formatProblem, UserError, type LayoutFormat } from '../sdk/index.js';
import { loadLayout } from './layout.js';
import { problemsOf } from '../sdk/problems.js';
import { createShowFiles } from './show-files.js';

function load(spec: string, files = {}, formats: LayoutFormat[] = [], warn = vi.fn()) {
  return loadLayout(
    { value: spec, origin: { file: 'rig.txt', line: 7 } },
    createShowFiles({ show: tempFolder(files), folders: [] }),
    async (extension) => formats.filter(({ extensions }) => extensions.includes(extension)),
    warn,
  );
}

const fromYaml = (text: string) => load('hall.yaml', { 'hall.yaml': text });
const listing = (...speakers: string[]) =>
  fromYaml(`speakers:\n${speakers.map((speaker) => `  - { ${speaker} }\n`).join('')}`);
const refusal = (loading: Promise<unknown>) =>
  loading.then(
    () => 'it loaded',
    (error) =>
      problemsOf(error)
        .map((problem) => formatProblem(problem))
        .join('\n'),
  );

describe('a preset', () => {
  it('needs no file', async () => {
    expect((await load('Ring 12')).speakers).toHaveLength(12);
    expect((await load('7.1.4')).subwoofers[0].channel).toBe(4);
  });

  it.each([
    ['5.1.2', 'L R C LFE Ls Rs Ltm Rtm'],
    ['5.1.4', 'L R C LFE Ls Rs Ltf Rtf Ltr Rtr'],
    ['7.1.2', 'L R C LFE Ls Rs Lrs Rrs Ltm Rtm'],
    ['9.1.6', 'L R C LFE Ls Rs Lrs Rrs Lw Rw Ltf Rtf Ltm Rtm Ltr Rtr'],
    [
      '22.2',
      'FL FR FC LFE1 BL BR FLc FRc BC LFE2 SiL SiR TpFL TpFR TpFC TpC TpBL TpBR TpSiL TpSiR TpBC BtFC BtFL BtFR',
    ],
  ])('%s has its channels in order, and is the same on both sides', async (name, names) => {
    const { speakers, subwoofers } = await load(name);
    const all = [...speakers, ...subwoofers].sort((a, b) => a.channel - b.channel);
    expect(all.map(({ name }) => name).join(' ')).toBe(names);
    expect(subwoofers.every(({ name }) => name.startsWith('LFE'))).toBe(true);
    expect(speakers.reduce((sum, { x }) => sum + x, 0)).toBeCloseTo(0);
  });

  it('that is misspelt is blamed on the line that names it', async () => {
    expect(await refusal(load('sterio'))).toMatch(/^rig.txt:7: .*\n.*Did you mean "stereo"/);
    expect(await refusal(load('rign 8'))).toContain('Did you mean "ring 8"');
    expect(await refusal(load('ring 0'))).toMatch(/^rig.txt:7: .*cannot be 0/);
    expect(await refusal(load('hall.yaml'))).toMatch(/^rig.txt:7: cannot find/);
  });

  it('does not hide a file with a like name', async () => {
    const layout = await load('ring 8.yaml', { 'ring 8.yaml': 'speakers: [{ azimuth: 5 }]' });
    expect(layout.speakers).toHaveLength(1);
  });
});

describe('our own file', () => {
  it('keeps channels with their gaps, roles and settings', async () => {
    const layout = await listing(
      'azimuth: 30, distance: 2, name: L, trim: -1.5 dB, delay: 3, highpass: 90',
      'azimuth: 0, elevation: -90, role: imaginary, downmix: 0',
      'x: 4, y: 0',
      'role: subwoofer, channel: 70',
      'role: direct, channel: 5',
    );
    expect(layout).toMatchObject({
      name: 'hall',
      channels: 70,
      radius: 3,
      speakers: [
        { name: 'L', channel: 1, azimuth: 30, metres: 2, trim: -1.5, delay: 3, highpass: 90 },
        { channel: 2, azimuth: -90, metres: 4 },
      ],
      subwoofers: [{ channel: 70 }],
      directOuts: [{ channel: 5 }],
      imaginary: [{ elevation: -90, downmix: 0 }],
    });
  });

  it('puts a speaker with no distance on the ring of the others', async () => {
    const layout = await listing('azimuth: 0, distance: 6', 'azimuth: 90', 'role: subwoofer, x: 0');
    expect([layout.speakers[1].metres, layout.subwoofers[0].metres]).toEqual([6, 6]);
  });

  it('lets speakers share a direction or a spot', async () => {
    const layout = await listing('y: 1', 'y: 2', 'y: 1', 'y: 1, role: subwoofer');
    expect(layout.speakers).toHaveLength(3);
  });

  it('may be written as JSON', async () => {
    const layout = await load('a.json', { 'a.json': '{"speakers": [{"azimuth": 45}]}' });
    expect(layout.speakers[0].azimuth).toBe(45);
  });

  it.each([
    [
      'azimuth: 9, name: R, channel: 1',
      /duplicate channel 1: speaker 2 \("R"\).*speaker 1 on line 2/,
    ],
    ['azimuth: 9, channel: 0', /speaker 2 is on channel 0/],
    ['azimuth: 9, channel: 2.5', /channel of speaker 2 cannot be 2.5/],
    ['azimuth: 9, channel: 5000', /channel of speaker 2 cannot be 5000/],
    ['x: 0, y: 0', /speaker 2 stands where the listener is/],
    ['azimuth: 9, distance: -1', /distance of speaker 2 cannot be -1/],
    ['azimuth: left', /azimuth of speaker 2 cannot be "left"/],
    ['azimuth: 22,5', /decimal comma/],
    ['azimuth: 9, trim: 60', /trim of speaker 2 cannot be 60/],
    ['azimuth: 9, x: 1', /speaker 2 has both azimuth and x/],
    ['channel: 2', /speaker 2 has no position/],
    ['azimut: 9', /Did you mean "azimuth"/],
    ['azimuth: 9, role: subwofer', /Did you mean "subwoofer"/],
    ['azimuth: 9, azimuth: 10', /azimuth is set again/],
  ])('names the line of { %s }', async (second, cause) => {
    const message = await refusal(listing('azimuth: 30', second));
    expect(message).toMatch(/^hall.yaml:3: /);
    expect(message).toMatch(cause);
  });

  it('reports every fault at once, up to a screenful', async () => {
    const message = await refusal(listing(...Array(31).fill('azimuth: 0, channel: 1')));
    expect(message.match(/duplicate channel/g)).toHaveLength(20);
    expect(message).toContain('and 10 more');
  });

  it.each([
    ['', /is empty/],
    [`#${'\n#'.repeat(300_000)}`, /too many lines/],
    ['#'.repeat(600_000), /too large/],
    ['speakers: []', /no speakers to pan over/],
    ['speakers: [{ role: subwoofer }]', /no speakers to pan over/],
    ['- azimuth: 0', /bare list/],
    ['version: 2\nspeakers: [{ azimuth: 0 }]', /version 2/],
    [`speakers: [${'{ azimuth: 0 }, '.repeat(1025)}]`, /has 1025 speakers/],
  ])('refuses a faulty file as a whole (%#)', async (text, cause) => {
    const message = await refusal(fromYaml(text));
    expect(message).toMatch(/^hall.yaml/);
    expect(message).toMatch(cause);
  });
});

describe("a plugin's format", () => {
  const format = (read: LayoutFormat['read']) => ({ name: 'Rig', extensions: ['.rig'], read });
  const through = (...formats: LayoutFormat[]) => load('a.RIG', { 'a.RIG': '20' }, formats);

  it('is tried after those that decline', async () => {
    const reader = format((text) => ({ speakers: [{ azimuth: Number(text) }] }));
    const layout = await through(
      format(() => undefined),
      reader,
    );
    expect(layout.speakers[0].azimuth).toBe(20);
  });

  it('gets the same validation', async () => {
    const bad = format(() => ({ speakers: [{ azimuth: NaN }] }));
    expect(await refusal(through(bad))).toMatch(/^a.RIG: the azimuth of speaker 1 cannot be NaN/);
    const decoder = { order: 0, rows: [{ channel: 2, gains: [1] }] };
    const stray = format(() => ({ speakers: [{ azimuth: 0 }], decoder }));
    expect(await refusal(through(stray))).toContain('row 1 of the decoder feeds channel 2');
  });

  it('is named when it fails, declines or is absent', async () => {
    const throwing = (error: Error) => format(() => Promise.reject(error));
    expect(await refusal(through(throwing(new UserError('no'))))).toBe('a.RIG: no');
    expect(await refusal(through(throwing(new Error('bug'))))).toContain('Rig reader failed: bug');
    expect(await refusal(through(format(() => undefined)))).toContain('in Rig format');
    expect(await refusal(through())).toContain('no plugin reads layouts from ".rig"');
  });
});

it('reads Western names in a legacy code page, and leaves others out with a warning', async () => {
  const namesIn = async (name: string) => {
    const [warn, bytes] = [vi.fn(), Buffer.from(`Name,Azimuth\nL,30\n${name},-30\n`, 'latin1')];
    const { speakers } = await load('a.csv', { 'a.csv': bytes }, [...stock.layoutFormats!], warn);
    return [
      speakers.map(({ name }) => name),
      ...warn.mock.calls.map(([one]) => formatProblem(one)),
    ];
  };
  expect(await namesIn('B\xfchne')).toEqual([['L', 'Bühne']]);
  expect(await namesIn('\xcf\xf0\xe0\xe2\xfb\xe9')).toEqual([
    ['L', '2'],
    expect.stringMatching(/^a.csv:3: .*UTF-8/s),
  ]);
});
