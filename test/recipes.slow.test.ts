import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { amplitudeAt, between, decibels, impulse, levelOf, residue } from './support/blocks.js';
import { page } from './support/plugin-docs.js';
import { makeShow, peak, periphon, RATE, readWav, render, ROOT } from './support/show.js';
import { tempFolder, wavBytes, type ShowOptions } from './support/show.js';

/** The code blocks under a heading of the manual, and the messages in its prose. */
function recipe(name: string, heading: string) {
  const text = page(name).split(`\n## ${heading}\n`)[1].split('\n## ')[0];
  return {
    blocks: [...text.matchAll(/```\w*\n(.*?)```/gs)].map(([, code]) => code),
    messages: [...text.matchAll(/`\/Hello(\/[^`]*)`/g)].map(([, rest]) => `/P${rest}`),
  };
}

/** Plays a project with a click on input 1 at 0.1 s. */
function play(project: string, options: ShowOptions, score: string, duration: number) {
  const click = new Float32Array([...new Float32Array(RATE / 10), ...impulse(0.01)]);
  const files = {
    ...options.files,
    'Projects/P/project.yaml': project,
    'in.wav': wavBytes([click]),
  };
  const show = makeShow({ ...options, configs: 'Inputs = 1', files });
  const args = ['--input', path.join(show, 'in.wav')];
  const { channels, stderr } = render(show, { duration, score, args });
  expect(stderr).toBe('');
  return channels;
}

/** How far sound has gone since the click, in metres, when a channel peaks. */
function metresAtPeak(channel: Float32Array) {
  const loudest = peak(channel);
  return 343 * (channel.findIndex((x) => Math.abs(x) === loudest) / RATE - 0.1);
}

const distancesFrom = (layout: string, x: number, y: number) =>
  (parse(layout) as { speakers: { x: number; y: number; z?: number }[] }).speakers.map((one) =>
    Math.hypot(one.x - x, one.y - y, one.z ?? 0),
  );

/** To 5 mm, which is 0.7 of a frame. */
const within = (values: number[]) => values.map((metres) => expect.closeTo(metres, 2));

describe("the manual's recipe", () => {
  it('for a reverb rings on every speaker for its decay, and longer after its cue', () => {
    const { blocks, messages } = recipe('processors.md', '`reverb`');
    const fall = (channels: Float32Array[]) =>
      channels.map((one) => levelOf(between(one, 1.4, 1.8)) - levelOf(between(one, 2.2, 2.6)));
    // 60 dB in 2.4 s is 20 dB in 0.8 s, and what is left of the treble goes sooner.
    for (const dB of fall(play(blocks[0], {}, '0 /P/volume 0', 2.6)))
      expect(Math.abs(dB - 23)).toBeLessThan(3);
    for (const dB of fall(play(blocks[0], {}, `0 ${messages[0]}`, 2.6)))
      expect(dB).toBeLessThan(15);
  });

  it('for a reinforced actor plays the voice from each speaker as it passes', () => {
    const { blocks, messages } = recipe('delay-panning.md', 'A reinforced actor');
    const [layout, rig, project] = blocks;
    const options = { rig, outputs: 5, files: { 'house.yaml': layout } };
    const channels = play(project, options, `0 ${messages[0]}`, 0.2);
    expect(channels.map(metresAtPeak)).toEqual(within(distancesFrom(layout, -3, 11)));
    const levels = channels.map(levelOf);
    expect(levels[3]).toBe(Math.max(...levels));
    expect(levels[0] - levels[2]).toBeGreaterThan(4);
  });

  it.each([
    ['behind the row', 0, 8, 1],
    ['in the house', 1, 3, -1],
  ])('for a WFS array makes the wave of a source %s', (_, message, y, sign) => {
    const { blocks, messages } = recipe('delay-panning.md', 'A WFS array');
    const [layout, rig, project] = blocks;
    const options = { rig, outputs: 12, files: { 'array.yaml': layout } };
    const clicked = project.replace('signal: pink', 'input: 1');
    expect(clicked).not.toBe(project);
    const channels = play(clicked, options, `0 ${messages[message]}`, 0.2);
    const toListener = 1.5 * Math.max(...distancesFrom(layout, 0, 0));
    const wanted = distancesFrom(layout, 1, y).map(
      (away) => toListener - Math.hypot(1, y) + sign * away,
    );
    const sounding = channels.flatMap((one, c) => (peak(one) > 1e-3 ? c : []));
    expect(sounding.length).toBeGreaterThanOrEqual(8);
    expect(sounding.map((c) => metresAtPeak(channels[c]))).toEqual(
      within(sounding.map((c) => wanted[c])),
    );
  });

  it('for a car has it flat and soft as it drives away', () => {
    const [project] = recipe('processors.md', '`acoustics`').blocks;
    const channels = play(project.replace('pink', 'sine 1000'), {}, '0 /P/mix/street/mute 1', 3);
    const levels = channels.map((one) =>
      amplitudeAt(between(one, 2.4, 2.6), 1000 * (1 - 19.94 / 343)),
    );
    // At 50 m it has lost 33.9 dB to distance, and 0.2 dB to the air.
    expect(decibels(Math.hypot(...levels))).toBeCloseTo(-34.1, 0);
  });
});

describe('the demo on headphones', () => {
  function listen(score: string) {
    const folder = tempFolder({ 'score.txt': score });
    const [out, scored] = ['demo.wav', 'score.txt'].map((name) => path.join(folder, name));
    const show = path.join(ROOT, 'configs/demo');
    const args = ['--headphones', '--duration', '10', '--score', scored, '--out', out];
    expect(periphon(['render', show, ...args]).stderr).toBe('');
    return readWav(out);
  }
  const levelAt = (ear: Float32Array, time: number, hz: number) =>
    decibels(amplitudeAt(between(ear, time, time + 0.1), hz));
  const treble = (ear: Float32Array, time: number) =>
    levelOf(residue(between(ear, time, time + 0.1), 0));

  it('has a plane that passes from left to right, falls in pitch, and stands out', () => {
    const [all, without] = ['0', '1'].map((mute) => listen(`0 /Demo/source/plane/mute ${mute}`));
    const [left, right] = [0, 1].map((ear) => all[ear].map((x, i) => x - without[ear][i]));
    // Its 21st harmonic, 2 s before it passes and 2 s after.
    const [nearing, leaving] = [1, -1].map((way) => 21 * 131 * (1 + (way * 27.3) / 343));
    expect(treble(left, 4) - treble(right, 4)).toBeGreaterThan(5);
    expect(treble(right, 8) - treble(left, 8)).toBeGreaterThan(5);
    expect(levelAt(left, 4, nearing) - levelAt(left, 4, leaving)).toBeGreaterThan(10);
    expect(levelAt(right, 8, leaving) - levelAt(right, 8, nearing)).toBeGreaterThan(10);
    expect(levelOf(between(left, 5.7, 6.1))).toBeGreaterThan(
      levelOf(between(without[0], 5.7, 6.1)) - 3,
    );
    expect(Math.max(...all.map(peak))).toBeLessThan(0.85);
  });

  it('has a hall that rings after the knock', () => {
    const [wet, dry] = ['0', '1'].map((mute) => listen(`0 /Demo/mix/hall/mute ${mute}`)[0]);
    const after = (ear: Float32Array) => levelAt(ear, 9.15, 1900 * 2.09);
    expect(after(wet) - after(dry)).toBeGreaterThan(15);
  });
});
