import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { tempFolder } from '../../../test/support/show.js';
import { Problems } from '../sdk/problems.js';
import { findOwnFile } from './places.js';
import { createShowFiles } from './show-files.js';

const folderOf = (names: string[]) => tempFolder(Object.fromEntries(names.map((n) => [n, n])));
const filesOf = (names: string[], confined = false) =>
  createShowFiles({ show: folderOf(names), folders: [], confined });

describe('a file that a show names', () => {
  it.each([
    ['rain.wav', 'Rain.WAV'],
    ['sounds\\rain.wav', 'Sounds/rain.wav'],
    ['caf\u00e9.wav', 'cafe\u0301.wav'],
    ['ГРОМ/e\u0301.wav', 'гром/\u00c9.wav'],
  ])('is found as %s where the disk has %s', (name, spelt) => {
    expect(filesOf([spelt]).readText(name)).toBe(spelt);
    expect(filesOf([spelt], true).readText(name)).toBe(spelt);
  });

  it('is not guessed where two fit', () => {
    const show = folderOf(['Rain.wav', 'rain.WAV']);
    // A file system that ignores case cannot hold both.
    if (fs.readdirSync(show).length < 2) return;
    const files = createShowFiles({ show, folders: [] });
    expect(files.readText('Rain.wav')).toBe('Rain.wav');
    expect(() => files.resolve('rain.wav')).toThrow('fits more than one file');
  });

  it.each(['rain.wav.wav', 'rian.wav'])('is missed with a hint at %s', (spelt) => {
    const fix = expect.stringContaining(`Did you mean "${spelt}"?`);
    expect(() => filesOf([spelt]).resolve('rain.wav')).toThrow(expect.objectContaining({ fix }));
  });
});

describe('a file that goes by its name', () => {
  const find = (names: string[]) => {
    const [show, problems] = [folderOf(names), new Problems()];
    const forms = ['cues.yaml', 'cues.yml'].map((name) => path.join(show, name));
    const found = findOwnFile(forms, show, problems);
    return [found && fs.readFileSync(found, 'utf8'), problems.warnings.map((w) => w.origin?.file)];
  };

  it.each(['cues.yaml.txt', 'Cues.yml.rtf', 'cue.yaml', 'cues.txt', 'cues (1).yaml', 'cues.yalm'])(
    'names the near miss %s',
    (name) => expect(find([name])).toEqual([undefined, [name]]),
  );

  it('lets copies and backups lie beside the real one', () => {
    const others = ['cues copy.yaml', 'cues.yaml.bak', 'cues.txt', 'cues.yaml.txt'];
    expect(find(['Cues.YAML', ...others])).toEqual(['Cues.YAML', ['cues.yaml.txt']]);
  });
});
