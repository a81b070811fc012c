import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeShow, periphon, render, rms, tempFolder, wavBytes } from './support/show.js';

const filesIn = (folder: string) => fs.readdirSync(folder, { recursive: true }).sort();

describe('periphon convert', () => {
  const movingShow = () =>
    makeShow({
      configs: 'MasterLevel = -3 dB',
      panner: 'patch = panner.panaz 6\nmsg = width 3\noutput_channels = 8, 1-5',
      sources: [{ file: 'a.wav', loop: true, azimuth: { lfo: 'saw', hz: 10, min: 0, max: 360 } }],
      files: { 'Projects/P/a.wav': wavBytes([[0.5, 0.25, -0.5]]) },
    });

  it('gives shows that render identically, as a copy and in place', () => {
    const [show, copy] = [movingShow(), tempFolder()];
    expect(periphon(['convert', show, '--out', copy]).status).toBe(0);
    expect(filesIn(copy).join()).not.toMatch(/\.txt/);
    const { channels } = render(show);
    expect(rms(channels[7])).toBeGreaterThan(0.01);
    expect(render(copy).channels).toEqual(channels);

    expect(periphon(['convert', show]).stdout).toMatch(/uses the YAML/);
    const converted = render(show);
    expect(converted.channels).toEqual(channels);
    expect(converted.output).toMatch(/am_config.txt: .*ignored/);
  });

  it('replaces nothing without --force', () => {
    const show = movingShow();
    const target = path.join(show, 'Projects/P/P_config.yaml');
    fs.writeFileSync(target, '# mine');
    const before = filesIn(show);
    expect(periphon(['convert', show]).stderr).toMatch(/exists already[^]*--force/);
    expect([filesIn(show), fs.readFileSync(target, 'utf8')]).toEqual([before, '# mine']);
    expect(periphon(['convert', show, '--force']).status).toBe(0);
    expect(fs.readFileSync(target, 'utf8')).toContain('patch: panner.panaz 6');
  });

  it('prints one config, and writes nothing from a faulty one', () => {
    const cwd = tempFolder({
      'a.txt': 'Project { volume = -6 }',
      'b.txt': 'Project { volume = 1,5 }',
    });
    expect(periphon(['convert', 'a.txt', '--out', '-'], { cwd }).stdout).toBe(
      'Project:\n  volume: -6\n',
    );
    expect(periphon(['convert', 'b.txt'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^b.txt:1: .*decimal comma/),
    });
    expect(filesIn(cwd)).toEqual(['a.txt', 'b.txt']);
  });
});
