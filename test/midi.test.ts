import { expect, it } from 'vitest';
import { cueShow, play } from './support/cues.js';
import { largestStep, periphon, wavBytes } from './support/show.js';

const text = (words: string) => [...Buffer.from(words.replaceAll(' ', '\0'))];
const msc = (command: number, data: string | number[] = '', device = 1, format = 0x10) =>
  [0xf0, 0x7f, device, 2, format, command, ...(Array.isArray(data) ? data : text(data)), 0xf7].join(
    ' ',
  );
const [GO, STOP, RESUME, LOAD, SET, FIRE, ALL_OFF, RESET, GO_OFF] = [1, 2, 3, 5, 6, 7, 8, 10, 11];

/** One line every 0.02 s. Those that are no message are MIDI bytes. */
const scoreOf = (lines: string[]) =>
  lines
    .map((line, i) => `${(i * 0.02).toFixed(2)} ${line.startsWith('/') ? '' : '/midi/in '}${line}`)
    .join('\n');
const fired = (output: string) =>
  [...output.matchAll(/player (\d): (\w*cue [\d.]+)/g)].map(([, p, cue]) => `${p} ${cue}`);
const cuesNumbered = (...ids: number[]) => `cues: [${ids.map((id) => `{ id: ${id} }`).join(', ')}]`;

it('notes, controllers, programs, bends, MSC and MMC work verbs and points', () => {
  const show = cueShow(
    `${cuesNumbered(1, 2, 3, 4, 5, 6, 7, 40)}
controls:
  - { midi: note 1 60, press: go }
  - { midi: note 2 60, release: recall cue 4 }
  - { midi: program 3, press: recall cue 5 }
  - { midi: cc 1 64 100, press: recall cue 6 }
  - { midi: mmc play, press: recall cue 7 }
  - { midi: msc reset, press: go }
  - { midi: cc 1 7, point: source/a/gain, range: [-127, 0] }
  - { midi: bend 1, point: source/b/gain, range: [-20, 0], midi_range: [0, 8000] }
  - { midi: msc set 2, point: source/c/mute }`,
    { sections: 'Midi {\nProgramChannel = 16\n}' },
  );
  const lines = [
    ...['144 60 100', '144 60 0', '128 60 64', '144 61 100', '0x90 60 1'],
    ...['145 60 100', '129 60 64', '194 0', '176 64 99', '176 64 100'],
    ...['240 127 9 6 2 247', '240 127 1 6 2 247', msc(RESET), '207 40', '206 40'],
    ...['176 7 121', '224 32 95', msc(SET, [2, 0, 127, 127])],
    ...['/do set midi/in/enabled = false', '144 60 100', '/do get midi/in/count', '144 300 1'],
  ];
  const { output, level } = play(show, scoreOf(lines), 0.5);
  expect(fired(output)).toEqual([1, 2, 4, 5, 6, 7, 3, 40].map((id) => `1 cue ${id}`));
  expect([level(1, 0.5), level(2, 0.5), level(3, 0.5)]).toEqual([
    ...[expect.closeTo(-6, 3), expect.closeTo(-10, 3), -Infinity],
  ]);
  expect(output).toContain('midi/in/count = 18');
  expect(output.match(/warning.*/g)).toEqual(['warning: dropped /midi/in: 300 is not a byte']);
});

it('MSC is taken by device, group and format, and finds point cues and lists', () => {
  const show = cueShow(
    `go_guard: 0.01
${cuesNumbered(1, 1.5, 2, 2.5, 3, 25.5, 30)}
subcues: [{ id: 9 }]
lists:
  - { id: 1, cues: [1, 1.5, 2, 2.5, 3] }
  - { id: 3, player: 2, cues: [{ cue: 25.5, follow: 0 }, 30] }`,
    { sections: 'Midi {\nDeviceId = 5\nGroups = 2\n}' },
  );
  const own = (command: number, data: string | number[] = '') => msc(command, data, 5);
  const lines = [
    ...[msc(GO), msc(GO, '', 0x70), msc(GO, '', 5, 0x60)],
    ...[own(GO), msc(GO, '3', 0x71, 1), msc(GO, '', 127, 127), own(GO, '25.5 3')],
    ...[own(LOAD, '3'), own(0x14), own(GO), own(0x13), own(0x12), own(GO), own(FIRE, [9])],
    // A Go by number is meant, however soon it comes.
    ...[own(RESET), `${own(GO)} ${own(GO, '1.5')}`, own(GO, '99'), own(GO, '1 8')],
    ...['/do set midi/device = 6', own(GO), msc(GO, '', 6)],
    ...['/do set midi/msc/enabled = false', msc(GO, '', 6)],
  ];
  const { output } = play(show, scoreOf(lines), 0.5);
  expect(fired(output)).toEqual([
    ...['1 cue 1', '1 cue 3', '1 cue 1.5', '2 cue 25.5', '2 cue 30', '1 cue 2', '1 cue 2.5'],
    ...['1 subcue 9', '1 cue 1', '1 cue 1.5', '1 cue 2'],
  ]);
  expect(output.match(/(?<=dropped \/midi\/in: ).*/g)).toEqual([
    'MSC names cue 99, which the show does not have',
    'MSC names list 8, which the show does not have',
  ]);
});

it('MSC pauses, resumes and stops files, and its Go sounds on the frame of an OSC one', () => {
  const files = { 'Projects/P/dc.wav': wavBytes([new Float32Array(96000).fill(0.5)]) };
  const step = (id: number) =>
    `{ id: ${id}, steps: [{ file: dc.wav, name: s${id}, to: out ${id} }] }`;
  const show = cueShow(`cues: [${step(1)}, ${step(2)}]`, { sources: [], files });
  const commands = [
    msc(STOP, '1'),
    msc(RESUME, '1'),
    msc(STOP),
    msc(RESUME),
    msc(GO_OFF, '2'),
    msc(ALL_OFF),
  ];
  const score = [
    `0.1 /midi/in ${msc(GO)}\n0.1 /cue/go`,
    ...commands.map((command, i) => `0.${i + 2} /midi/in ${command}`),
  ];
  const { at, channels } = play(show, score.join('\n'), 1.8);
  const heard = (time: number) =>
    at(time)
      .slice(0, 2)
      .map((sample) => Math.round(sample * 2))
      .join('');
  expect([0.19, 0.29, 0.39, 0.49, 0.59, 0.69, 1.8].map(heard)).toEqual([
    '11',
    '01',
    '11',
    '00',
    '11',
    '10',
    '00',
  ]);
  for (const channel of channels.slice(0, 2))
    expect(largestStep(channel.subarray(7200))).toBeLessThan(0.01);
  expect(channels[0].findIndex(Boolean)).toBe(channels[1].findIndex(Boolean));
});

it('cues send the eight channel messages, bytes, MSC and MMC, and a stop ends a note', () => {
  const steps = {
    'midi: [192, 5]': 'C0 05',
    'midi: 0xF0 0x7D 1 0xF7': 'F0 7D 01 F7',
    'midi: note_on 1 60 100': '90 3C 64',
    'midi: note_off 1 60 64': '80 3C 40',
    'midi: key_pressure 2 60 9': 'A1 3C 09',
    'midi: cc 16 7 127': 'BF 07 7F',
    'midi: program 2 0': 'C1 00',
    'midi: pressure 1 33': 'D0 21',
    'midi: bend 1 -8192': 'E0 00 00',
    'msc: go 25.5 3, device: 1, format: sound': 'F0 7F 01 02 10 01 32 35 2E 35 00 33 F7',
    'msc: stop': 'F0 7F 7F 02 7F 02 F7',
    'mmc: play, device: 3': 'F0 7F 03 06 02 F7',
    'mmc: "locate 01:00:59;28"': 'F0 7F 7F 06 44 06 01 41 00 3B 1C 00 F7',
    'midi: note 1 61 90, length: 60': '90 3D 5A',
    'midi: note 1 62': '90 3E 7F',
  };
  const list = Object.keys(steps).map((step) => `{ ${step} }`);
  const show = cueShow(`cues: [{ id: 1, steps: [${list.join(', ')}] }, { id: 2 }]`);
  const score =
    '0 /do set midi/out/monitor = true\n0 /do track 2\n0.02 /cue/1/start\n0.2 /cue/stop';
  expect(play(show, score, 0.3).output.match(/(?<=midi out: ).*/g)).toEqual([
    ...Object.values(steps),
    ...['80 3E 00', '80 3D 00'],
  ]);
});

it('check gives each mistake in a step, a control or the config its line', () => {
  const mistakes = {
    '      - { midi: [144, 60] }': '90 3C is cut short',
    '      - { midi: progam 1 5 }': 'Did you mean "program"',
    '      - { midi: cc 17 7 1 }': 'the channel cannot be 17',
    '      - { midi: cc 1 7 }': 'the value is missing',
    '      - { msc: go A }': '"A" is not an MSC number',
    '      - { mmc: locate soon }': '"soon" is not a time',
    '      - { mmc: play, format: sound }': '"format" does not go with "mmc"',
    'controls:': '',
    '  - { midi: note 1, press: go }': 'Write: note <channel> <note> <velocity>',
    '  - { midi: mmc play, point: volume, feedback: true }': 'cannot take feedback',
    '  - { midi: cc 1 7, osc: /a, point: volume }': '"osc" does not go with "midi"',
  };
  const show = cueShow(`cues:\n  - id: 1\n    steps:\n${Object.keys(mistakes).join('\n')}`, {
    sections: 'Midi {\nDeviceId = 128\n}',
  });
  const { status, output } = periphon(['check', show]);
  const problems = output.split(/^(?=\S)/m);
  for (const [i, cause] of Object.values(mistakes).entries())
    if (cause) expect(problems.find((one) => one.includes(`cues.yaml:${i + 5}:`))).toContain(cause);
  expect(output).toMatch(/am_config.txt:\d+: .*DeviceId cannot be 128/);
  expect(status).toBe(1);
});
