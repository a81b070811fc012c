import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { peak, periphon, render, rms, tempFolder, wavBytes } from './support/show.js';

const filesIn = (folder: string) => fs.readdirSync(folder, { recursive: true }).sort();
const constant = (level: number) => wavBytes([new Float32Array(4800).fill(level)]);

interface CueFile {
  go_guard: number;
  cues: { id: number; name: string; steps: { file: string; name: string }[] }[];
}

const cuesOf = (show: string, project = 'Main'): CueFile =>
  parse(fs.readFileSync(path.join(show, `Projects/${project}/cues.yaml`), 'utf8'));

describe('periphon init', () => {
  it('writes a show that passes check, sounds on both sides, and has a guarded Go', () => {
    const show = path.join(tempFolder(), 'my show');
    expect(periphon(['init', show]).status).toBe(0);
    expect(periphon(['check', show])).toMatchObject({ status: 0, stderr: '' });
    expect(cuesOf(show, 'Hello').go_guard).toBe(0.25);
    const { channels, at } = render(show, { duration: 6.5, score: '4 /cue/go\n4.1 /cue/go' });
    expect(channels).toHaveLength(2);
    for (const channel of channels) {
      expect(rms(channel)).toBeGreaterThan(0.01);
      expect(peak(channel)).toBeLessThan(0.8);
    }
    expect(at(6.4)).toEqual([0, 0]);
  });

  it('leaves a folder that holds a show as it is', () => {
    const cwd = tempFolder({ 'periphon.yaml': 'outputs: 1' });
    expect(periphon(['init'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/periphon.yaml exists already/),
    });
    expect(filesIn(cwd)).toEqual(['periphon.yaml']);
  });
});

describe('periphon init --from', () => {
  it('writes a cue that plays each sound, in natural order, whatever its name', () => {
    const names = [
      '1.wav',
      '2 Door, slam #1 [final].WAV',
      '10 null.wav',
      'Act 2/rain.wav',
      'Act 2/rain 2.wav',
      'Act 10/Rain.wav',
      "it's {e\u0301te\u0301} & *more*.wav",
      'no extension',
      '雷.wav',
    ].filter((name) => process.platform !== 'win32' || !name.includes('*'));
    const sounds = tempFolder({
      ...Object.fromEntries(names.map((name, i) => [name, constant((i + 1) / 16)])),
      'notes.txt': 'Act 2 is in the rain',
      'broken.wav': 'RIFF',
      '._1.wav': 'a resource fork',
    });
    fs.symlinkSync(sounds, path.join(sounds, 'Act 2/loop'), 'junction');
    const show = path.join(sounds, 'show');
    const { status, stdout, stderr } = periphon(['init', show, '--from', sounds]);
    expect(status).toBe(0);
    expect(stdout).toContain('Not sounds: notes.txt\n');
    expect(stderr.match(/left out: .*/g)).toEqual([expect.stringContaining('broken.wav')]);

    const { go_guard, cues } = cuesOf(show);
    expect(go_guard).toBe(0.25);
    expect(cues.map(({ steps }) => steps[0].file.replace('_', '*').replace('_', '*'))).toEqual(
      names.map((name) => `sounds/${name}`),
    );
    expect(cues.slice(0, 6).map(({ id, name, steps }) => [id, name, steps[0].name])).toEqual([
      [1, 'Sound 1', 'sound-1'],
      [2, '2 Door, slam #1 [final]', 'door-slam-1-final'],
      [3, '10 null', 'null'],
      [4, 'rain', 'rain'],
      [5, 'rain 2', 'rain-2'],
      [6, 'Rain 3', 'rain-3'],
    ]);
    const score = names.map((_, i) => `${0.3 * i} /cue/go`).join('\n');
    const { at, output } = render(show, { score, duration: 0.3 * names.length });
    expect(output).not.toMatch(/warning|error/);
    expect(names.map((_, i) => Math.hypot(...at(0.3 * i + 0.05)))).toEqual(
      names.map((_, i) => expect.closeTo((i + 1) / 16, 4)),
    );
  });

  it('uses sounds that lie in the show where they are', () => {
    const cwd = tempFolder({ 'fx/bell.wav': constant(0.5) });
    expect(periphon(['init', '--from', 'fx'], { cwd }).status).toBe(0);
    expect(cuesOf(cwd).cues[0].steps[0].file).toBe('fx/bell.wav');
    expect(fs.existsSync(path.join(cwd, 'sounds'))).toBe(false);
  });

  it.each([
    ['fx', /sounds.bell.wav exists already, so nothing was written/],
    ['papers', /papers holds no sound that can be played/],
    ['nowhere', /cannot find the folder nowhere/],
  ])('writes nothing from %s', (from, message) => {
    const cwd = tempFolder({
      'fx/a.wav': constant(0.5),
      'fx/bell.wav': constant(0.5),
      'show/sounds/bell.wav': 'mine',
      'papers/plot.txt': 'none',
    });
    const before = filesIn(cwd);
    const result = periphon(['init', 'show', '--from', from], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(filesIn(cwd)).toEqual(before);
  });
});
