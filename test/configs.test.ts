import fs from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { edit, ICST_GAINS, itRunsUnchanged, speakInto } from './support/asset-manager.js';
import { makeShow, periphon } from './support/show.js';
import { ROOT, tempFolder, writeFiles, type Files } from './support/show.js';

const TWIN = {
  'Configs/am_config.txt': `Configs {
    Inputs = 1 3
    Outputs = 1-8
    MasterLevel = 0.
}
Projects {
    /Voice = "Voix d’été" ring.txt autoload
}
`,
  'Configs/ring.txt': `Project {
    output_channels = 1-2
}
Panner {
    num_outputs = 8
    patch = panner.3d.icstambipanning 8
    msg = aed 1 90. 0. 1. // “stage” right
${[-45, 0, 45, 90, 135, 180, -135, -90].map((az, i) => `    msg = speaker aed ${i + 1} ${az} 0 1`).join('\n')}
    // patch = panner.3d.vbap 8
    // msg = define\\_loudspeakers 2 315 0 45 90 180 225 270
    output_channels = 1-8
}
`,
};

describe('a show in the style of Asset Manager', () => {
  itRunsUnchanged(() => TWIN);

  it('sounds the same after an old Mac word processor has saved it', () => {
    const mangle = (text: string) =>
      text
        .replace(/"(.*)"/, '“$1”')
        .replaceAll('-', '–')
        .replaceAll(' ', '\u00a0')
        .replaceAll('\n', '\r');
    const { gains } = speakInto(edit(TWIN, (text) => iconv.encode(mangle(text), 'macintosh')));
    expect(gains).toEqual(ICST_GAINS.map((gain) => expect.closeTo(gain, 5)));
  });
});

describe('periphon check', () => {
  it('reports every error at once: where, what, and what to do', () => {
    const show = makeShow({
      configs: 'Smothing = 5\nInputs = 1-99999999',
      projects: '/Q = Q',
      panner: 'patch = panner.3d.vbpa 8\nmsg = aed 1 22,5 0 1',
      files: { 'Projects/P/project.yaml': 'sources:\n  - file: absent.wav\n' },
    });
    const { status, output } = periphon(['check', show]);
    expect(status).toBe(1);
    expect(output).toContain(
      'am_config.txt:5: Configs has no key "Smothing"\n  5 | Smothing = 5\n  Did you mean "Smoothing"?\n',
    );
    expect(output.match(/^\S+:\d+(?=: )/gm)?.sort()).toEqual([
      'Projects/P/P_config.txt:5',
      'Projects/P/P_config.txt:6',
      'Projects/P/project.yaml:2',
      'am_config.txt:10',
      'am_config.txt:5',
      'am_config.txt:6',
    ]);
    expect(output).not.toMatch(/^\s+at /m);
  });

  it('refuses a file beyond the size limit', () => {
    const show = makeShow({ files: { 'Projects/P/project.yaml': '#'.repeat(5 * 2 ** 20) } });
    expect(periphon(['check', show])).toMatchObject({
      status: 1,
      output: expect.stringMatching(/project.yaml is too large[^]*4 MB/),
    });
  });

  it("passes the manual's examples", () => {
    const manual = fs.readFileSync(path.join(ROOT, 'docs/configs.md'), 'utf8');
    const example = (start: string) =>
      manual.split(/^```\w*\n/m).find((block) => block.startsWith(start))!;
    const shows: Files[] = [
      { 'am_config.txt': example('Configs {'), 'Lobby/project.yaml': example('sources:') },
      { 'periphon.yaml': example('configs:') },
    ];
    for (const files of shows) {
      const show = tempFolder(files);
      writeFiles(show, {
        'Lobby/Lobby_config.txt': example('Project {'),
        'dome.yaml': example('panner:'),
        'First Act/project.yaml': `${example('parameters:')}sources: [{ signal: pink }]`,
      });
      expect(periphon(['check', show])).toMatchObject({ status: 0, stderr: '' });
    }
  });
});
