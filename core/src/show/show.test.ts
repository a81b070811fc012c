import path from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  BASE_RIG,
  BASE_SHOW,
  loadFiles,
  loadFolder,
  meaning,
} from '../../../test/support/configs.js';
import { tempFolder } from '../../../test/support/show.js';
import { Problems } from '../sdk/problems.js';
import { loadShow } from './show.js';

function load(text: string, name = 'am_config.txt') {
  const problems = new Problems();
  const show = loadShow(tempFolder({ [name]: text, 'my plugin.js': '' }), problems)!;
  const [errors, warnings] = [problems.errors, problems.warnings].map((list) =>
    list.map(({ origin, message, fix }) => `${origin?.line}: ${message} ${fix}`),
  );
  return { show, errors, warnings };
}

const withConfigs = (line: string) => load(BASE_SHOW.replace('}', `${line}\n}`));
const withProjects = (lines: string) => load(BASE_SHOW.replace('/P = P autoload', lines));

describe('the Configs section', () => {
  it('has defaults, and warns that an absent MasterLevel is silence', () => {
    const { show, warnings } = load('Configs { Outputs = 1-2 }\nProjects { /P = P }');
    expect(show).toMatchObject({
      inputs: [],
      masterLevel: -Infinity,
      limiterLevel: 0,
      sampleRate: 48000,
      smoothing: 20,
      crossfade: 50,
      bufferSize: undefined,
      latency: 'normal',
      deviceQueue: undefined,
      renderAhead: undefined,
      network: { bind: '127.0.0.1', allow: [], ports: [] },
    });
    expect(warnings).toEqual([expect.stringMatching(/MasterLevel.*silent/)]);
  });

  it.each([
    ['Outputs = 7 1-2 4 - 5', { outputs: [1, 2, 4, 5, 7] }],
    ['OUTPUTS=1,2, 3–4;', { outputs: [1, 2, 3, 4] }],
    ['Outputs\u00a0=\u00a0[1, 2],', { outputs: [1, 2] }],
    ['Outputs = 1-1024 # all', { outputs: expect.arrayContaining([1024]) }],
    ['Inputs = none', { inputs: [] }],
    ['MasterLevel = -inf dB', { masterLevel: -Infinity }],
    ['master_level = −6.dB// low', { masterLevel: -6 }],
    ['MasterLevel = 20; LimiterLevel = -40', { masterLevel: 9.6, limiterLevel: -24 }],
    ['SampleRate = 44.1 kHz, Smoothing = 0.5 s', { sampleRate: 44100, smoothing: 500 }],
    ['Device = “RME // 2”', { device: 'RME // 2' }],
    ["Device = Ann's USB #2 (hw:1,0)", { device: "Ann's USB #2 (hw:1,0)" }],
    ['ControlProject = P', { controlProject: '/P' }],
    ['Plugins = my plugin.js', { plugins: [{ value: expect.stringMatching(/.my plugin\.js$/) }] }],
    [
      'Allow = 10.0.0.0/8, ::1\nAllow = localhost',
      { network: { allow: ['10.0.0.0/8', '::1', '127.0.0.1'] } },
    ],
  ])('reads %s', (line, expected) => {
    expect(withConfigs(line)).toMatchObject({ show: expected, errors: [] });
  });

  it.each([
    ['MasterLevel = -6,5 dB', /decimal comma.*-6\.5/],
    ['MasterLevel = -6, 5', /decimal comma/],
    ['MasterLevel = loud', /cannot be "loud"/],
    ['MasterLevel = 1e999', /cannot be Infinity/],
    ['Outputs = 1-99999999', /up to 1024/],
    ['Outputs = 1-1024 1', /too many channels/],
    ['Outputs = 0-3', /cannot be 0/],
    ['Outputs = 1.5', /whole number/],
    ['Outputs = 8-1', /backwards/],
    ['Outputs = 1 to 8', /cannot hold "to"/],
    ['Ouputs = 1-8', /Did you mean "Outputs"/],
    ['Outputs: 1-8', /Did you mean "Outputs = 1-8"/],
    ['Latency = 5', /Latency cannot be "5"/],
    ['BufferSize = 100', /multiple of 64/],
    ['Bind = 10.0.0.0/8', /IP address/],
    ['Allow = 10.0.0.0/33', /ranges/],
    ['ControlProject = /Q', /names no project/],
    ['Plugins = absent.js', /cannot find the plugin/],
    ['HRTF = absent.sofa', /cannot find/],
    ['/* one\nOutputs = x */', /not supported/],
  ])('refuses %s once, at its line', (line, pattern) => {
    const { errors } = withConfigs(line);
    expect(errors).toEqual([expect.stringMatching(pattern)]);
    expect(errors[0]).toMatch(/^5: /);
  });

  it('warns when it holds a level within range', () => {
    expect(withConfigs('LimiterLevel = 30').warnings).toEqual([
      expect.stringMatching(/held at 24/),
    ]);
  });
});

describe('the Projects section', () => {
  it.each([
    ['/A = 007', { name: '007', autoload: false, mute: false }],
    ['/A = "My Show" MUTE Autoload;', { name: 'My Show', autoload: true, mute: true }],
    ['/A = “My Show” "rigs\\new rig.txt"', { name: 'My Show', config: 'rigs\\new rig.txt' }],
    ['/A = "Act – 1” [autoload]', { name: 'Act – 1', autoload: true }],
    ["/A = 'My Show', rig.txt, autoload", { name: 'My Show', config: 'rig.txt', autoload: true }],
    ['/A/b = mute', { base: '/A/b', name: 'mute', mute: false }],
  ])('reads %s', (line, expected) => {
    expect(withProjects(line)).toMatchObject({ show: { projects: [expected] }, errors: [] });
  });

  it.each([
    ['A = A', /start with \//],
    ['/A* = A', /cannot hold "\*"/],
    ['/A B = A', /a space/],
    ['/A = A\n/A = B', /already used on line 7/],
    ['/A = A\n/A/b = B', /overlaps/],
    ['/A = ../A', /out of the show/],
    ['/A = A autolaod', /Did you mean "autoload"/],
    ['/A = My Big Show', /needs quotes/],
    ['/A = "My Show', /never closed/],
    ['/A =', /no name/],
  ])('refuses %s', (lines, pattern) => {
    expect(withProjects(lines).errors).toEqual([expect.stringMatching(pattern)]);
  });

  it('refuses more autoloads than may be active', () => {
    const text =
      'Configs { Outputs = 1; MaxActiveProjects = 1 }\nProjects {\n/A = A autoload\n/B = B autoload\n}';
    expect(load(text).errors).toEqual([expect.stringMatching(/^4: .*MaxActiveProjects is 1/)]);
  });
});

describe('a show', () => {
  const extras = `${BASE_SHOW}Ports\n{\n Console = OFF\n osc = 9000 }\nCues {\n /Go/{1,2} = a "b c" 1,2\n Cue List = x\n cue list = 2.\n}`;

  it('hands other sections on as they are written', () => {
    expect(meaning(load(extras).show)).toMatchObject({
      network: {
        ports: [
          { key: 'console', value: ['off'] },
          { key: 'osc', value: [9000] },
        ],
      },
      sections: [
        {
          name: 'Cues',
          settings: [
            { key: '/go/{1,2}', value: ['a', 'b c', '1,2'] },
            { key: 'cue list', value: ['x'] },
            { key: 'cue list', value: [2] },
          ],
        },
      ],
    });
  });

  it.each([
    'projects:\n  /P: P autoload',
    'projects:\n  /P: { autoload: yes }',
    'projects:\n  - { base: /P, name: P, autoload: true }',
  ])('loads the same from YAML with %j', (projects) => {
    const yaml = `configs: { inputs: [1,2], outputs: [1-4, 5,6, 7-8], master_level: 0 dB }\n${projects}
ports: { console: off, osc: 9000 }
Cues:\n  - /Go/{1,2}: a "b c" 1,2\n  - Cue List: x\n  - cue list: 2`;
    const { show, errors } = load(yaml, 'periphon.yaml');
    expect(errors).toEqual([]);
    expect(meaning(show)).toEqual(meaning(load(extras).show));
  });

  it('is found by its folder or by its file, in Configs/ too', () => {
    const folder = tempFolder({
      'Configs/AM_Config.txt': BASE_SHOW,
      'Configs/P_config.txt': BASE_RIG,
    });
    for (const given of [folder, path.join(folder, 'Configs/AM_Config.txt')]) {
      expect(loadFolder(given)).toMatchObject({ show: { folder }, errors: [], warnings: [] });
    }
    expect(loadFolder(tempFolder()).errors[0]).toMatch(/holds no am_config.txt/);
  });

  it('prefers YAML, and warns that the text is ignored', () => {
    const { show, warnings } = loadFiles({ 'periphon.yaml': 'outputs: 1-3' });
    expect(show.outputs).toEqual([1, 2, 3]);
    expect(warnings[0]).toMatch(/^am_config.txt: .*ignored.*periphon.yaml/);
  });

  it('names a section that is never closed, and reads on', () => {
    const { show, errors } = load(BASE_SHOW.replace('}', ''));
    expect(errors).toEqual([expect.stringMatching(/^1: the Configs section is never closed/)]);
    expect(show.projects).toHaveLength(1);
  });

  it('gives up early on deep nesting, endless lines and files of something else', () => {
    expect(load('a {\n'.repeat(1000)).errors).toEqual([expect.stringMatching(/^33: .*too deeply/)]);
    expect(load('x'.repeat(70000)).errors).toEqual([expect.stringMatching(/too long/)]);
    expect(load('some prose\n'.repeat(5000)).errors).toHaveLength(51);
  });
});
