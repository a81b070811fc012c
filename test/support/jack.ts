import { execFileSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { JackServer, type JackOptions } from '../../bench/jack-server.js';
import { needs } from './needs.js';
import { readWav } from './show.js';

export { FEED } from '../../bench/jack-server.js';

/**
 * A sound card that lasts for the current test. Give `jack.env` and `jack.device` to the host.
 * The long period and the synchronous server keep it clean on a busy machine.
 */
export async function startJack(options: JackOptions = {}) {
  needs('jack', 'naudiodon', 'sox');
  const jack = new JackServer({ period: 1024, synchronous: true, ...options });
  onTestFinished(() => jack.dispose());
  await jack.start();
  return jack;
}

/** What jack_rec hears in whole seconds: by default, on each of the card's outputs. */
export async function capture(jack: JackServer, seconds = 1, ports?: string[]) {
  const file = await jack.record(seconds, ports);
  execFileSync('sox', [file, '-e', 'float', `${file}.float.wav`], { stdio: 'ignore' });
  return readWav(`${file}.float.wav`);
}

/** A sine's amplitude: the median over short windows, so that a dropout does not count. */
export function toneLevel(samples: Float32Array, framesPerCycle: number, window = 2400) {
  const levels = Array.from({ length: Math.floor(samples.length / window) }, (_, w) => {
    let [re, im] = [0, 0];
    samples.subarray(w * window, (w + 1) * window).forEach((sample, i) => {
      re += sample * Math.cos((2 * Math.PI * i) / framesPerCycle);
      im += sample * Math.sin((2 * Math.PI * i) / framesPerCycle);
    });
    return (2 * Math.hypot(re, im)) / window;
  });
  return levels.sort((a, b) => a - b)[levels.length >> 1];
}
