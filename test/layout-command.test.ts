import fs from 'node:fs';
import path from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { makeShow, periphon, RATE, readWav, rms, tempFolder } from './support/show.js';

const HALL = `name: Small & dark
speakers:
  - { azimuth: 30, distance: 3, name: L, channel: 2, trim: -6 }
  - { azimuth: -40, elevation: 20, distance: 4, channel: 1, delay: 2, highpass: 90 }
  - { role: subwoofer, channel: 5 }
  - { elevation: -90, role: imaginary, downmix: 0.5 }
`;

function inHall() {
  const cwd = tempFolder({ 'hall.yaml': HALL });
  const layout = (...args: string[]) => periphon(['layout', ...args], { cwd });
  return { cwd, layout, read: (name: string) => fs.readFileSync(path.join(cwd, name), 'utf8') };
}

/** For each step of a walk, the outputs that sound, with their levels. */
function stepsOf(file: string, step: number) {
  const channels = readWav(file);
  return Array.from({ length: Math.round(channels[0].length / RATE / step) }, (_, i) => {
    const levels = channels.map((samples) =>
      rms(samples.subarray(i * step * RATE, (i + 1) * step * RATE)),
    );
    return levels.flatMap((level, c) => (level > 0 ? { output: c + 1, level } : []));
  });
}

describe('periphon layout', () => {
  it('prints the speakers in the order of their channels', () => {
    const { stdout } = inHall().layout('hall.yaml');
    expect(stdout).toContain('Small & dark: 2 speakers, 1 subwoofer on 5 channels');
    expect(stdout).toMatch(
      /1 +-40.0 +20.0 +4.00 +2.00 ms +90 Hz\n +2 +L +30.0 +0.0 +3.00 +-6.0 dB\n/,
    );
    expect(stdout).toContain('Unused channels: 3-4.');
  });

  it('takes a preset without quotes, and names the presets when there is none', () => {
    const { layout } = inHall();
    expect(layout('ring', '6').stdout).toContain('cover 100% of the horizon');
    expect(layout('qaud')).toMatchObject({ status: 1, stderr: expect.stringContaining('"quad"') });
  });

  it('converts to YAML that reads back the same, and replaces a file only when told to', () => {
    const { layout, read } = inHall();
    const first = layout('hall.yaml', '--out', 'copy.yaml');
    expect(first.stdout).toBe(`${layout('copy.yaml').stdout}Wrote copy.yaml.\n`);
    expect(read('copy.yaml')).toContain('downmix: 0.5');
    expect(layout('quad', '--out', 'hall.yaml').stderr).toContain('--force');
    expect(read('hall.yaml')).toBe(HALL);
    expect(layout('quad', '--out', 'hall.yaml', '--force').status).toBe(0);
  });

  it('mirrors into IEM JSON with all six fields, and says what that leaves out', () => {
    const { layout, read } = inHall();
    const { stdout } = layout('hall.yaml', '--mirror', '--out', 'hall.json');
    expect(stdout).toContain('no place for subwoofers, names, trims, delays');
    expect(JSON.parse(read('hall.json')).LoudspeakerLayout.Loudspeakers).toEqual([
      { Azimuth: -30, Elevation: 0, Radius: 3, IsImaginary: false, Channel: 2, Gain: 1 },
      { Azimuth: 40, Elevation: 20, Radius: 4, IsImaginary: false, Channel: 1, Gain: 1 },
      { Azimuth: 0, Elevation: -90, Radius: 3.5, IsImaginary: true, Channel: 6, Gain: 0.5 },
    ]);
  });

  it('mirrors a decoder with its speakers', () => {
    const Decoder = { ExpectedInputNormalization: 'sn3d', Matrix: [[1, 2, 3, 4, 5, 6, 7, 8, 9]] };
    const cwd = tempFolder({ 'a.json': JSON.stringify({ Decoder }) });
    periphon(['layout', 'a.json', '--mirror', '--out', 'b.json'], { cwd });
    const { Matrix } = JSON.parse(fs.readFileSync(path.join(cwd, 'b.json'), 'utf8')).Decoder;
    expect(Matrix).toEqual([[1, -2, 3, 4, -5, -6, 7, 8, 9]]);
  });

  it.each([
    ['hall.yaml', 'Small &#38; dark'],
    ['7.1.4', '<path d="M'],
    ['ring 1', '1 speaker on 1 channel'],
  ])('draws %s', (name, content) => {
    const { layout, read } = inHall();
    expect(layout(name, '--svg', 'rig.svg').status).toBe(0);
    expect(XMLValidator.validate(read('rig.svg'))).toBe(true);
    expect(read('rig.svg')).toContain(content);
    expect(read('rig.svg')).not.toMatch(/NaN|undefined|Infinity/);
  });

  it('refuses options that make no sense before it writes anything', () => {
    const { cwd, layout } = inHall();
    expect(layout('quad', '--svg', 'a.svg', '--out', 'a.wav').stderr).toContain('with --walk');
    expect(layout('quad', '--svg', 'hall.yaml').stderr).toContain('ends in .svg');
    expect(layout('quad', '--level', '-6').stderr).toContain('without --walk');
    expect(fs.readdirSync(cwd)).toEqual(['hall.yaml']);
  });

  it('walks into a file, one speaker at a time and with its trim', () => {
    const { cwd, layout } = inHall();
    const { stdout } = layout('hall.yaml', '--walk', '--out', 'walk.wav');
    expect(stdout).toMatch(
      /0.0 s +channel 1: azimuth -40.*\n.*1.0 s +channel 2 \(L\).*\n.*5: subwoofer/,
    );
    const steps = stepsOf(path.join(cwd, 'walk.wav'), 1);
    expect(steps).toMatchObject([[{ output: 1 }], [{ output: 2 }], [{ output: 5 }]]);
    expect(steps[1][0].level / steps[0][0].level).toBeCloseTo(0.5, 0.7);
  });

  it("walks a show's own speakers on its hardware outputs", () => {
    const show = makeShow({
      configs: 'Outputs = 3-6',
      panner: 'patch = panner.3d.vbap 2\nmsg = define_loudspeakers 2 -30 30\noutput_channels = 4 2',
    });
    const out = path.join(show, 'walk.wav');
    const { stdout } = periphon(['layout', show, '--walk', '--step', '0.25', '--out', out]);
    expect(stdout).toContain('channel 1: azimuth 30, elevation 0, on output 6');
    expect(stepsOf(out, 0.25)).toMatchObject([[{ output: 6 }], [{ output: 4 }]]);
    expect(periphon(['layout', show, '--project', 'Q']).stderr).toContain('no project "Q"');
  });
});
