// Makes the sounds of configs/theatre from noise and sines: node scripts/theatre-sounds.js [folder]
// Each has the lowest sample rate that holds it, to keep the package small.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const { PI, abs, cos, exp, floor, max, min, round, sin, tan } = Math;
const TURN = 2 * PI;
const PEAK = 0.7;

/**
 * @typedef {(rate: number, side: number) => (time: number, noise: number) => number} Voice
 * @typedef {{ rate: number, channels: number[][] }} Sound
 */

/**
 * From -1 to 1, and the same on every run.
 * @param {number} seed
 */
function randoms(seed) {
  let state = seed * 2654435761;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
}

/**
 * Simper's state-variable filter, which stays stable while its frequency moves.
 * @param {number} rate
 * @returns {(input: number, hz: number, q?: number) => Record<'low' | 'band' | 'high', number>}
 */
function filter(rate) {
  let [s1, s2] = [0, 0];
  return (input, hz, q = 0.7) => {
    const g = tan((PI * min(hz, 0.45 * rate)) / rate);
    const band = (s1 + g * (input - s2)) / (1 + g * (g + 1 / q));
    const low = s2 + g * band;
    [s1, s2] = [2 * band - s1, 2 * low - s2];
    return { low, band: band / q, high: input - band / q - low };
  };
}

/**
 * Eases from 0 at `from` to 1 at `to`.
 * @type {(t: number, from: number, to: number) => number}
 */
const ease = (t, from, to) => sin((PI / 2) * min(1, max(0, (t - from) / (to - from)))) ** 2;

/**
 * A sound that dies away, and ends in true silence. Its voice's time is in seconds.
 * @type {(seconds: number, rate: number, voice: Voice) => Sound}
 */
function once(seconds, rate, voice) {
  const [random, next] = [randoms(1), voice(rate, 0)];
  /** @param {number} t */
  const sample = (t) => next(t, random()) * ease(t, seconds - 1 / rate, 0.8 * seconds);
  return { rate, channels: [Array.from({ length: seconds * rate }, (_, i) => sample(i / rate))] };
}

/**
 * A sound whose end runs into its start: the second lap of filters that are fed the same noise
 * twice. Its voice's time runs from 0 to 1.
 * @type {(seconds: number, rate: number, count: number, voice: Voice) => Sound}
 */
function looped(seconds, rate, count, voice) {
  /** @param {number} side */
  const channel = (side) => {
    const [noise, next] = [
      Array.from({ length: seconds * rate }, randoms(side + 1)),
      voice(rate, side),
    ];
    const lap = () => noise.map((sample, i) => next(i / noise.length, sample));
    lap();
    return lap();
  };
  return { rate, channels: Array.from({ length: count }, (_, side) => channel(side)) };
}

/**
 * One wave: it builds, breaks from left to right, and hisses back over the shingle.
 * @type {Voice}
 */
function sea(rate, side) {
  const [roar, wash, floorCut] = [filter(rate), filter(rate), filter(rate)];
  return (phase, noise) => {
    const p = (phase + 1 - 0.04 * side) % 1;
    const swell = ease(p, 0, 0.3) * ease(p, 0.95, 0.3) ** 1.5;
    const hiss = ease(p, 0.25, 0.45) * ease(p, 1, 0.45);
    const body = roar(noise, 220 + 900 * swell ** 2, 0.5).low * (0.55 + 0.6 * swell);
    const shingle = wash(noise, 1800 + 1200 * p * hiss, 0.6).band * (0.02 + 0.16 * hiss);
    return floorCut(body - shingle, 45).high;
  };
}

/**
 * Two whistles that wander, over a low buffeting.
 * @type {Voice}
 */
function wind(rate) {
  const [first, second, buffet, floorCut] = [0, 0, 0, 0].map(() => filter(rate));
  return (phase, noise) => {
    const gust = 0.5 + 0.3 * sin(TURN * phase) + 0.2 * sin(3 * TURN * phase + 1);
    const whistles =
      first(noise, 330 + 330 * gust, 14).band +
      0.4 * gust * second(noise, 700 + 650 * gust, 22).band;
    return floorCut((whistles + 0.5 * buffet(noise, 120 + 160 * gust).low) * (0.35 + gust), 45)
      .high;
  };
}

/**
 * A hiss of far drops, and near ones that each ring at a pitch of their own.
 * @type {Voice}
 */
function rain(rate) {
  const [hiss, patter, drop] = [filter(rate), filter(rate), filter(rate)];
  let pitch = 2000;
  return (_, noise) => {
    const hit = abs(noise) > 0.998;
    if (hit) pitch = 1200 + 3500 * ((abs(noise) * 1e6) % 1);
    const near = drop(hit ? noise : 0, pitch, 9).band * 3;
    return 0.1 * hiss(noise, 3500, 0.4).band + 0.25 * patter(noise ** 41, 1800, 0.6).band + near;
  };
}

/**
 * A crack that darkens into a rumble, with later claps from farther off.
 * @type {Voice}
 */
function thunder(rate) {
  const [dark, rumble, floorCut] = [filter(rate), filter(rate), filter(rate)];
  const claps = [
    [0, 1],
    [0.13, 0.7],
    [0.55, 0.5],
    [1.3, 0.35],
    [2.3, 0.2],
  ];
  return (t, noise) => {
    let blast = 0;
    for (const [at, size] of claps)
      blast += size * ease(t, at, at + 0.01 + at / 8) * exp(-4 * max(0, t - at));
    const roll = (0.75 + 0.25 * sin(23 * t) * sin(7 * t)) * ease(t, 0, 0.15) * exp(-0.5 * t);
    const crack = dark(noise, 120 + 2200 * blast * exp(-1.5 * t), 0.5).low * blast;
    return floorCut(crack + 4 * rumble(noise, 95).low * roll, 30).high;
  };
}

/**
 * One long cry and three short ones, each rising fast and falling away.
 * @type {Voice}
 */
function gull(rate) {
  const cries = [
    [0, 0.6],
    [0.8, 0.28],
    [1.15, 0.26],
    [1.48, 0.24],
  ];
  let phase = 0;
  return (t, noise) => {
    const [at, length] = cries.findLast(([start]) => start <= t) ?? cries[0];
    const part = min(1, (t - at) / length);
    const hz = 950 - 60 * at + 2400 * part * exp(-4 * part) - 200 * part;
    phase += (TURN * hz * (1 + 0.04 * noise)) / rate;
    const rasp = 1 + 0.25 * sin(TURN * 70 * t);
    const tone = 0.5 * sin(phase) + sin(2 * phase) + 0.5 * sin(3 * phase) + 0.15 * sin(4 * phase);
    return ease(part, 0, 0.15) * ease(part, 1, 0.4) * rasp * tone;
  };
}

/**
 * A church bell's hum, prime, minor third, fifth, nominal and upper partials, each a beating pair.
 * @type {Voice}
 */
function bell() {
  const partials = [
    [0.5, 0.5],
    [1, 0.7],
    [1.19, 0.8],
    [1.5, 0.3],
    [2, 1],
    [2.51, 0.3],
    [3, 0.45],
    [4.1, 0.25],
    [5.4, 0.12],
  ];
  return (t) => {
    let sum = 0;
    for (const [ratio, size] of partials) {
      const pair = sin(TURN * 392 * ratio * t) + 0.35 * sin(TURN * (392 + 1.3) * ratio * t);
      sum += size * pair * exp(-t * (0.35 + 0.65 * ratio));
    }
    return sum * ease(t, 0, 0.003);
  };
}

/**
 * A ship's horn: two reeds a fifth apart, which come up to pitch.
 * @type {Voice}
 */
function horn(rate) {
  const air = filter(rate);
  let phase = 0;
  return (t) => {
    phase += (TURN * 82 * (0.94 + 0.06 * ease(t, 0, 0.25))) / rate;
    let reeds = 0;
    for (let n = 1; n <= 14; n++) reeds += (sin(n * phase) + 0.6 * cos(n * 1.498 * phase)) / n;
    const breath = ease(t, 0, 0.2) * exp(-3.5 * max(0, t - 1.8));
    return air(reeds, 250 + 500 * breath).low * breath;
  };
}

/** SOS, one character to a dot's length of 0.08 s. The cues loop it, from 1 s to 4 s. */
const MORSE = '...=.=.=...===.===.===...=.=.=';

/**
 * A set is tuned in, a ship calls, and the signal drifts away.
 * @type {Voice}
 */
function wireless(rate) {
  const [speaker, key] = [filter(rate), filter(rate)];
  const crackle = Array.from({ length: 3 * rate }, randoms(7));
  let phase = 0;
  return (t) => {
    const noise = crackle[round(t * rate) % crackle.length];
    const tuning = ease(t, 0.8, 0) + ease(t, 4.1, 5);
    phase += (TURN * (750 + 1300 * tuning ** 2)) / rate;
    const down = key(Number(MORSE[floor((t - 1) / 0.08)] === '='), 120, 0.5).low;
    const tone = (0.6 * down + 0.25 * tuning) * sin(phase);
    const hiss = speaker(0.06 * noise + 0.5 * noise ** 201, 1300, 0.8).band * (1 + 2 * tuning);
    return (tone + hiss) * ease(t, 0, 0.1);
  };
}

/**
 * 16-bit PCM.
 * @param {Sound} sound
 */
function wav({ rate, channels }) {
  const [count, frames] = [channels.length, channels[0].length];
  const scale = (32767 * PEAK) / channels.flat().reduce((most, x) => max(most, abs(x)), 0);
  const bytes = Buffer.alloc(44 + 2 * count * frames);
  bytes.write('RIFF....WAVEfmt ');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  const format = [16, 1 + (count << 16), rate, 2 * count * rate, 2 * count + (16 << 16)];
  format.forEach((value, i) => bytes.writeUInt32LE(value, 16 + 4 * i));
  bytes.write('data', 36);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  channels.forEach((channel, c) =>
    channel.forEach((x, i) => bytes.writeInt16LE(round(x * scale), 44 + 2 * (i * count + c))),
  );
  return bytes;
}

const SOUNDS = {
  sea: looped(7, 12000, 2, sea),
  wind: looped(6, 8000, 1, wind),
  rain: looped(3, 16000, 2, rain),
  thunder: once(6, 8000, thunder),
  gull: once(2.25, 16000, gull),
  bell: once(6, 8000, bell),
  horn: once(3.5, 8000, horn),
  wireless: once(5.5, 8000, wireless),
};

const folder =
  process.argv[2] ?? fileURLToPath(new URL('../configs/theatre/sounds', import.meta.url));
fs.mkdirSync(folder, { recursive: true });
for (const [name, sound] of Object.entries(SOUNDS))
  fs.writeFileSync(path.join(folder, `${name}.wav`), wav(sound));
