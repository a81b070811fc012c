import fs from 'node:fs';
import path from 'node:path';
import { execute, SCRATCH, type Job } from './measure.js';
import { DELAY_DISTANCE, DURATION, orbit, RATE, TURNS_A_SECOND, type Direction } from './work.js';

interface Graph {
  readonly channels: number;
  readonly sources: number;
  /** sclang for one source, whose controls are `phase`, `elevation` and `out`. */
  readonly source: string;
  /** sclang for one synth that runs after all the sources. */
  readonly last?: string;
  readonly speakers?: readonly Direction[];
  readonly flat?: boolean;
}

let made = 0;

/** sclang writes the score here, once. Only scsynth's run is measured. */
function job({ channels, sources, source, last, speakers, flat }: Graph): Job {
  const name = path.join(SCRATCH, `sc-${++made}`);
  // SuperCollider's azimuths run clockwise.
  const directions = speakers?.map(({ azimuth, elevation }) => `[${0 - azimuth}, ${elevation}]`);
  const synths = Array.from({ length: sources }, (_, s) => {
    const { phase, elevation } = orbit(s, sources, flat);
    return `[${(2 * phase + 1) % 2}, ${elevation}, ${s % channels}]`;
  });
  fs.writeFileSync(
    `${name}.scd`,
    `(
var score = Score.new;
var sets = ${directions ? `VBAPSpeakerArray.new(3, [${directions}]).getSetsAndMatrices` : '[0]'};
SynthDef(\\source${made}, { |phase, elevation, out| ${source} }).writeDefFile("${SCRATCH}");
score.add([0, ['/d_load', "${SCRATCH}/source${made}.scsyndef"]]);
SynthDef(\\last${made}, { ${last ?? '0'} }).writeDefFile("${SCRATCH}");
score.add([0, ['/d_load', "${SCRATCH}/last${made}.scsyndef"]]);
score.add([0, ['/b_alloc', 0, sets.size, 1]]);
sets.clump(500).do { |part, i| score.add([0, ['/b_setn', 0, i * 500, part.size] ++ part]) };
[${synths}].do { |one| score.add([0, ['/s_new', \\source${made}, -1, 1, 0, \\phase, one[0], \\elevation, one[1], \\out, one[2]]]) };
score.add([0, ['/s_new', \\last${made}, -1, 1, 0]]);
score.add([${DURATION}, ['/c_set', 0, 0]]);
score.writeOSCFile("${name}.osc");
0.exit;
)`,
  );
  execute(['timeout', '120', 'sclang', `${name}.scd`], {
    QT_QPA_PLATFORM: 'offscreen',
    QTWEBENGINE_DISABLE_SANDBOX: '1',
  });
  const output = `${name}.wav`;
  const options = `-o ${channels} -i 0 -a 1024 -w 1024 -n 4096 -m 262144 -z 64 -D 0`.split(' ');
  return {
    output,
    command: ['scsynth', ...options, '-N', `${name}.osc`, '_', output, `${RATE}`, 'WAV', 'float'],
  };
}

/** From -1 to 1 in each turn: the source's azimuth over 180. */
const TURN = `LFSaw.kr(${TURNS_A_SECOND}, phase)`;

export function scSourcesOnly(sources: number, channels: number): Job {
  return job({ channels, sources, source: 'Out.ar(out, WhiteNoise.ar)' });
}

export function scVbap(sources: number, speakers: readonly Direction[]): Job {
  const source = `Out.ar(0, VBAP.ar(${speakers.length}, WhiteNoise.ar, 0, ${TURN} * -180, elevation, 0))`;
  return job({ channels: speakers.length, sources, source, speakers });
}

export function scPanAz(sources: number, channels: number): Job {
  return job({
    channels,
    sources,
    flat: true,
    source: `Out.ar(0, PanAz.ar(${channels}, WhiteNoise.ar, ${TURN}.neg, 1, 2, 0))`,
  });
}

/**
 * Debian's SuperCollider has no third-order encoder, so this is one from control-rate UGens, whose
 * gains are ramped as PanAz's are. One decoder follows the mix, with the rows of `matrix`.
 */
export function scAmbisonic(sources: number, matrix: readonly (readonly number[])[]): Job {
  const source = `
    var a = ${TURN} * pi, z = elevation.degrad.sin, r = elevation.degrad.cos;
    var s = [1, 2, 3].collect { |m| (a * m).sin }, c = [1, 2, 3].collect { |m| (a * m).cos };
    var b1 = 3.sqrt * r * z, b2 = 3.sqrt / 2 * r.squared;
    var c1 = (3 / 8).sqrt * r * (5 * z.squared - 1), c2 = 15.sqrt / 2 * r.squared * z, c3 = (5 / 8).sqrt * r.cubed;
    Out.ar(512, WhiteNoise.ar * [1, r * s[0], z, r * c[0],
      b2 * s[1], b1 * s[0], 1.5 * z.squared - 0.5, b1 * c[0], b2 * c[1],
      c3 * s[2], c2 * s[1], c1 * s[0], 2.5 * z.squared - 1.5 * z, c1 * c[0], c2 * c[1], c3 * c[2]])`;
  const rows = matrix.map((row) => `[${row.map((gain) => gain.toFixed(9))}]`);
  const last = `var b = In.ar(512, 16); Out.ar(0, [${rows}].collect { |row| (b * row).sum })`;
  return job({ channels: matrix.length, sources, source, last });
}

/** One delay line a source, and a tap for each speaker with linear interpolation, as `panner.delay`. */
export function scDelayPanning(sources: number, channels: number, radius: number): Job {
  const source = `
    var turn = ${TURN} * pi, line = LocalBuf(4096).clear, head = DelTapWr.ar(line, WhiteNoise.ar);
    var cosines = ${channels}.collect { |i| (turn + (2pi * i / ${channels})).cos };
    var squares = ${1 + DELAY_DISTANCE ** 2} - (${2 * DELAY_DISTANCE} * cosines);
    var gains = ((1 + cosines).squared + 0.01) / (squares + 0.01).sqrt;
    var delays = squares.sqrt * ${radius / 343};
    Out.ar(0, DelTapRd.ar(line, head, delays, 2) * (gains / gains.squared.sum.sqrt))`;
  return job({ channels, sources, source, flat: true });
}
