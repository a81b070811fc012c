import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { encodeLtc } from '../plugins/timecode/src/ltc/encoder.js';
import { consoleUrl, useBrowser } from './support/console.js';
import { capture, startJack } from './support/jack.js';
import { startHost, until } from './support/live.js';
import { periphon, RATE, wavBytes } from './support/show.js';
import { libltc, onsets, rateNamed, secondsAt, timedShow } from './support/timecode.js';

it('keeps a file within 1 ms for an hour, with no click, against a clock that is 100 ppm fast', () => {
  // The lowest rate at which LTC reads well keeps the files small.
  const [rate, hour, speed] = [16_000, 3600, 1.0001];
  const turn = (i: number) => (2 * Math.PI * i) / rate;
  const show = timedShow({
    configs: `Inputs = 1\nSampleRate = ${rate}`,
    timecode: 'Input = 1',
    outputs: 1,
    rig: 'Project {\nvolume = 0\noutput_channels = 1\n}\n',
    sources: [{ file: 'tone.wav', loop: true, chase: '01:00:00:00', to: 'out 1' }],
    files: {
      'tone.wav': wavBytes(
        [new Float32Array(rate).map((_, i) => 0.5 * Math.sin(50 * turn(i)))],
        rate,
      ),
    },
  });
  const [input, output] = ['in.wav', 'out.wav'].map((name) => path.join(show, name));
  const second = new Float32Array(rate);
  const header = wavBytes([[]], rate);
  header.writeUInt32LE(4 * rate * hour + 36, 4);
  header.writeUInt32LE(4 * rate * hour, 40);
  fs.writeFileSync(input, header);
  for (let at = 0; at < hour; at++) {
    encodeLtc(second, 3600 + at * speed, 3600 + (at + 1) * speed, rateNamed('25'), 0.25);
    fs.appendFileSync(input, new Uint8Array(second.buffer));
  }
  expect(periphon(['render', show, '--input', input, '--out', output]).status).toBe(0);

  const bytes = fs.readFileSync(output);
  const start = bytes.indexOf('data') + 8;
  let [worst, click] = [0, 0];
  for (let at = 1; at < hour; at++) {
    new Uint8Array(second.buffer).set(
      bytes.subarray(start + 4 * rate * at, start + 4 * rate * (at + 1)),
    );
    let [re, im] = [0, 0];
    for (let i = 2; i < rate; i++) {
      const phase = 50 * speed * turn(at * rate + i);
      re += second[i] * Math.sin(phase);
      im += second[i] * Math.cos(phase);
      // A steady sine of 50 Hz leaves nothing here.
      const left = second[i] - 2 * Math.cos(50 * turn(1)) * second[i - 1] + second[i - 2];
      click = Math.max(click, Math.abs(left));
    }
    expect(Math.hypot(re, im) / rate).toBeCloseTo(0.25, 2);
    worst = Math.max(worst, Math.abs(Math.atan2(im, re)) / (2 * Math.PI * 50));
  }
  expect(worst).toBeLessThan(1e-3);
  expect(click).toBeLessThan(1e-3);
});

describe('live', () => {
  const open = useBrowser();

  // MTC leaves by a timer, in the next of these long periods, so it is held to far less.
  it.each([
    { kind: 'LTC on input 2', input: '2', from: 'out_4', to: 'in_2', within: 1e-3 },
    { kind: 'MTC', input: 'midi', from: 'midi_out', to: 'midi_in', within: 0.1 },
  ])(
    'follows $kind from a second host, and shows it in the status and the console',
    async ({ kind, input, from, to, within }) => {
      const tool = libltc();
      const jack = await startJack({ outputs: 4 });
      const options = { device: 'jack', env: jack.env };
      const sender = await startHost(
        timedShow({ timecode: 'Output = 4 midi\nStart = 01:00:00:00', sources: [] }),
        options,
      );
      const pips = wavBytes([new Float32Array(RATE).map((_, i) => (i < 480 ? 0.5 : 0))]);
      const times = Array.from({ length: 59 }, (_, i) => `01:00:${`${i + 1}`.padStart(2, '0')}:00`);
      const show = timedShow({
        timecode: `Input = ${input}`,
        files: { 'pips.wav': pips },
        sources: [
          { file: 'pips.wav', loop: true, chase: '01:00:00:00', to: 'out 1' },
          { name: 'pip', file: 'pips.wav', end: 0.1, autoplay: false, to: 'out 2' },
        ],
        cues: {
          cues: times.map((_, i) => ({
            id: i + 1,
            name: `Pip ${i + 1}`,
            steps: [{ play: 'pip' }],
          })),
          lists: [{ id: 1, cues: times.map((at, i) => ({ cue: i + 1, at })) }],
        },
      });
      const reader = await startHost(show, options);
      const outputs = await jack.ports(/^periphon-\d+:out_[12]$/, 2);
      await jack.connect(`periphon:${from}`, outputs[0].replace('out_1', to));
      const status = () => periphon(['status', '--port-offset', `${reader.offset}`]).stdout;
      expect(status()).toContain(`--:--:--:-- stopped, ${kind}`);
      periphon(['do', '--port-offset', `${sender.offset}`, 'set', 'timecode/generate', '=', '1']);
      await until(() => /Time code +01:00:\d\d:\d\d locked, 25 fps/.test(status()), 'the lock');

      const [code, chased, cued] = await capture(jack, 4, ['periphon:out_4', ...outputs]);
      const [, { label, frame }] = tool.read(code, 25);
      // The card's own latencies are made up for, so at JACK's ports the sound is that much early.
      const latencies = await jack.run('jack_lsp', ['-l']);
      const latencyOf = (side: string) =>
        Number(
          new RegExp(`system:${side}_1[^]*?${side} latency = \\[ (\\d+)`).exec(latencies)?.[1],
        );
      const early = latencyOf('capture') + latencyOf('playback');
      const errorsOf = (samples: Float32Array) =>
        onsets(samples.subarray(1000).map((x) => x - 0.24))
          .map((time) => {
            const heard = secondsAt(label) + time + (1000 + early - frame) / RATE;
            return heard - Math.round(heard);
          })
          .slice(1);
      for (const errors of [errorsOf(chased), errorsOf(cued)]) {
        expect(errors.length).toBeGreaterThanOrEqual(2);
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(within);
      }

      const page = await open(consoleUrl(reader));
      const shown = (pattern: RegExp) =>
        until(
          async () =>
            pattern.test(await page.getByRole('timer', { name: 'Time code' }).innerText()),
          `${pattern}`,
        );
      await shown(/01:0\d:\d\d:\d\d\s+locked\s+25 fps/i);
      periphon(['do', '--port-offset', `${sender.offset}`, 'set', 'timecode/generate', '=', '0']);
      await shown(/stopped/i);
    },
  );
});
