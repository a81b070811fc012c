import { describe, expect, it } from 'vitest';
import { makeShow, periphon, tempFolder, wavBytes } from './support/show.js';

describe('a subwoofer', () => {
  const rig = (channels: string, more = '') =>
    `Panner {\npatch = panner.3d.vbap\nlayout = 5.1\noutput_channels = ${channels}\n${more}\n}\n`;

  it('is warned of, unless a crossover, an LFE or any direct output feeds it', () => {
    const show = makeShow({
      outputs: 24,
      rig: rig('1-6'),
      projects: '/Split = Split\n/Film = Film\n/Shared = Shared\n/Bass = Bass',
      files: {
        'Projects/Split/Split_config.txt': rig('7-12', 'crossover = 80'),
        'Projects/Film/Film_config.txt': rig('13-18'),
        'Projects/Film/project.yaml': 'sources: [{ file: reel.wav }]',
        'Projects/Film/reel.wav': wavBytes(Array.from({ length: 6 }, () => [0, 0])),
        'Projects/Shared/Shared_config.txt': rig('19-24'),
        'Projects/Bass/Bass_config.txt': 'Project {\noutput_channels = 22\n}',
      },
    });
    const { stdout, stderr } = periphon(['check', show]);
    expect(stderr).toMatch(/P_config.txt:3: warning: nothing feeds the subwoofer on output 4\n/);
    expect(stdout).toContain('OK, 1 warning');
  });
});

it('shows escape codes in a file as text', () => {
  const cwd = tempFolder({
    'hall.yaml': 'name: "\\e]0;x\\a"\nspeakers: [{ name: "L\\e[2J\\x9b", azimuth: 30 }, { x: 1 }]',
    'broken.yaml': 'speakers: [{ azimuth: "\\e[2J" }]',
  });
  const outputs = ['hall.yaml', 'broken.yaml'].map((n) => periphon(['layout', n], { cwd }).output);
  for (const output of outputs) {
    expect(output).toContain('?[2J');
    expect(output).not.toMatch(/(?!\n)\p{Cc}/u);
  }
});

describe('faults in several files', () => {
  const CUES = `cues:
  - id: 1
    steps:
      - { change: rain, rate: 2 }
      - set: { source/typo/insert/1/bypass: true }
      - play: nobody
`;
  const faultsOf = (show: string) =>
    [...periphon(['check', show]).stderr.matchAll(/^\S*?([\w.]+:\d+): /gm)]
      .map(([, at]) => at)
      .sort();

  it('are all found at once, and a broken source is not held against its cues', () => {
    const show = makeShow({
      configs: 'Smothing = 3',
      projects: '/Q = Q',
      files: {
        'Projects/P/project.yaml': `sources:
  - { name: rain, file: gone.wav }
  - { name: typo, gian: 3, inserts: [delay 1] }
  - { sends: { hal: 0 } }
  - { inserts: [delay x] }`,
        'Projects/P/cues.yaml': CUES,
        'Projects/Q/Q_config.txt': 'Panner {\npatch = panner.3d.vbap\nlayout = hall.csv\n}',
        'Projects/Q/hall.csv': 'az,el\n30,x\n0,0\n-30,y\n',
        'Projects/Q/project.yml': 'sources: [{ inserts: [delay x] }]',
      },
    });
    expect(faultsOf(show)).toEqual([
      'am_config.txt:5',
      'cues.yaml:6',
      'hall.csv:2',
      'hall.csv:4',
      ...[2, 3, 4, 5].map((line) => `project.yaml:${line}`),
      'project.yml:1',
    ]);
  });
});

describe('a name', () => {
  it('is found in any letter case and Unicode form', () => {
    const show = makeShow({
      configs: 'Plugins = own.js',
      files: {
        'Own.js': 'export default { name: "own", contract: 1 };',
        'Take.txt': '0 /P/source/CAFE\u0301/gain -3',
        'Projects/P/project.yaml': `sources:
  - { name: Café, sends: { HALL: -3 } }
  - { to: mix hall, inserts: [{ patch: gate, sidechain: CAFE\u0301 }] }
mixes: [{ name: Hall }]`,
      },
    });
    const flags = ['--score', 'take.TXT', '--out', 'out.wav', '--duration', '0.01'];
    expect(periphon(['render', ...flags], { cwd: show })).toMatchObject({ status: 0, stderr: '' });
  });

  it('that is nearly right, or in the wrong folder, is pointed out', () => {
    const files = { 'cues.yaml': '', 'Projects/Q/Q_config.txt.txt': '' };
    const { stderr } = periphon(['check', makeShow({ projects: '/Q = Q', files })]);
    expect(stderr).toMatch(
      /^cues.yaml: warning: this file is ignored.*\n +Move it to Projects\/P/m,
    );
    expect(stderr).toMatch(/Q_config.txt.txt: warning: this file is ignored/);
  });
});
