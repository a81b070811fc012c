import fs from 'node:fs';
import path from 'node:path';
import { SCRATCH, type Job } from './measure.js';
import { DURATION, orbit, RATE, TURNS_A_SECOND } from './work.js';

/** Csound encodes to Furse-Malham. For each of its channels: the ACN, and its weight over SN3D. */
const FURSE_MALHAM = [
  [0, Math.SQRT1_2],
  ...[3, 1, 2, 6].map((acn) => [acn, 1]),
  ...[7, 5, 8, 4].map((acn) => [acn, 2 / Math.sqrt(3)]),
  [12, 1],
  ...[13, 11].map((acn) => [acn, Math.sqrt(45 / 32)]),
  ...[14, 10].map((acn) => [acn, 3 / Math.sqrt(5)]),
  ...[15, 9].map((acn) => [acn, Math.sqrt(8 / 5)]),
];

/** From 0 to 1. Seeds in a simple ratio give noises that are correlated. */
const seed = (source: number): number => Math.abs(43758.5453 * Math.sin(source + 1)) % 1;

/** bformenc1 steps its gains once a block and does not ramp them, so it has less to do. */
export function csoundAmbisonic(sources: number, matrix: readonly (readonly number[])[]): Job {
  const buses = FURSE_MALHAM.map((_, c) => `ga${c}`);
  const decoded = matrix.map(
    (row, out) =>
      `outch ${out + 1}, ${FURSE_MALHAM.map(([acn, weight], c) => `ga${c} * (${(row[acn] / weight).toFixed(9)})`).join(' + ')}`,
  );
  const notes = Array.from({ length: sources }, (_, s) => {
    const { phase, elevation } = orbit(s, sources);
    return `i 1 0 ${DURATION} ${phase} ${elevation} ${seed(s)}`;
  });
  const [file, output] = ['csound.csd', 'csound.wav'].map((name) => path.join(SCRATCH, name));
  fs.writeFileSync(
    file,
    `<CsoundSynthesizer>
<CsInstruments>
sr = ${RATE}
ksmps = 64
nchnls = ${matrix.length}
0dbfs = 1
${buses.map((bus) => `${bus} init 0`).join('\n')}
instr 1
anoise rand 1, p6, 1
kturn phasor ${TURNS_A_SECOND}, p4
${buses.map((_, c) => `a${c}`)} bformenc1 anoise, kturn * 360 - 180, p5
${buses.map((bus, c) => `vincr ${bus}, a${c}`).join('\n')}
endin
instr 2
${decoded.join('\n')}
clear ${buses}
endin
</CsInstruments>
<CsScore>
${notes.join('\n')}
i 2 0 ${DURATION}
</CsScore>
</CsoundSynthesizer>`,
  );
  return { output, command: ['csound', '-d', '-m0', '-W', '-f', '-K', '-o', output, file] };
}
