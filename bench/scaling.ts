import path from 'node:path';
import {
  alternate,
  analyse,
  CLI,
  execute,
  percent,
  report,
  ROOT,
  SCRATCH,
  seconds,
  times,
  type Cost,
} from './measure.js';
import { circling, DOME_32, DOME_93, DURATION, renderJob, type RenderPlan } from './work.js';

/** Noise on a shared machine. */
const SAME = 1.05;

const compare = (rounds: number, ...plans: RenderPlan[]): Cost[] =>
  alternate(
    plans.map((plan) => renderJob({ discard: true, ...plan })),
    rounds,
  );

export function measureScaling(rounds: number): void {
  console.log('Scaling, with VBAP on the 32-speaker dome');
  const dome = { speakers: DOME_32 };
  const [few, many] = compare(
    rounds,
    { ...dome, sources: circling(256) },
    { ...dome, sources: circling(2560) },
  );
  report(
    '2560 sources over 256',
    times(many.cpu / few.cpu),
    'at most 11x',
    many.cpu / few.cpu <= 11,
  );
  const [long] = compare(1, { ...dome, sources: circling(256), duration: 10 * DURATION });
  report(
    'memory for 600 s and for 60 s',
    `${long.memory.toFixed(0)} MB, ${few.memory.toFixed(0)} MB`,
    'no more',
    long.memory <= few.memory * SAME,
  );

  const four = { ...dome, sources: circling(256, false, { gain: -12 }), projects: 4 };
  const [onTwo, onOne] = ['0,1', '0'].map((cores) => {
    const { command, output = '' } = renderJob(four);
    return { command: ['taskset', '-c', cores, ...command], output };
  });
  const hashes: string[] = [];
  const [two, one] = alternate([onTwo, onOne], rounds, (output) =>
    hashes.push(analyse(output, 32).hash),
  );
  const same = hashes[0] === hashes[1];
  const speedUp = one.wall / two.wall;
  report(
    'four projects, two cores over one',
    `${times(speedUp)}, ${same ? 'identical' : 'different'} output`,
    '1.6x, identical',
    speedUp >= 1.6 && same,
  );

  const [moving, still, silent] = compare(
    rounds,
    ...[{}, { azimuth: 17 }, { signal: 'silence' }].map((more) => ({
      ...dome,
      sources: circling(256, false, more),
    })),
  );
  report(
    'still sources over moving ones',
    times(still.cpu / moving.cpu),
    'no more',
    still.cpu <= moving.cpu * SAME,
  );
  report(
    'silent sources over moving ones',
    times(silent.cpu / moving.cpu),
    'no more',
    silent.cpu <= moving.cpu * SAME,
  );
  const score = DOME_32.flatMap((_, out) =>
    [1, 2, 3, 4].map((band) => `0 /AM/Set output/${out + 1}/eq/${band}/gain 6`),
  );
  const [fed, decaying] = compare(
    rounds,
    ...['noise', 'impulse'].map((signal) => ({
      ...dome,
      score,
      sources: circling(256, false, { signal }),
    })),
  );
  report(
    '128 filters, decaying over fed',
    times(decaying.cpu / fed.cpu),
    'no more',
    decaying.cpu <= fed.cpu * SAME,
  );
}

export function measureFeatures(rounds: number): void {
  console.log('Start-up, by the wall clock');
  const [check] = alternate(
    [{ command: [process.execPath, CLI, 'check', path.join(ROOT, 'configs/demo')] }],
    2 * rounds + 1,
  );
  report('periphon check on the demo', seconds(check.wall), 'under 0.5 s', check.wall < 0.5);
  for (const [patch, limit] of [
    ['panner.3d.vbap', 1],
    ['panner.ambisonic 7', 3],
  ] as const) {
    const [{ wall }] = compare(rounds, {
      patch,
      speakers: DOME_93,
      sources: circling(1),
      duration: 0.01,
    });
    report(`93-speaker dome with ${patch}`, seconds(wall), `under ${limit} s`, wall < limit);
  }

  console.log('The share of a core that a feature adds');
  const direct = {
    speakers: 64,
    sources: Array.from({ length: 64 }, () => ({ signal: 'noise', to: 'out 1', gain: -20 })),
  };
  const score = [
    `0 /set "Bus 1-64 Output 1-64 Level" -40`,
    `0 /setwf "Bus 1-64 Output 1-64 Level" 0 ${DURATION} -6`,
  ];
  const [idle, fading] = compare(rounds, direct, { ...direct, score });
  const matrix = (fading.cpu - idle.cpu) / DURATION;
  report('fading a full 64 by 64 matrix', percent(matrix), 'under 10%', matrix < 0.1);

  const room = {
    speakers: DOME_32,
    sources: circling(32, false, { spread: 1, azimuth: 0, gain: -20 }),
  };
  const [speakers, headphones] = compare(rounds, room, {
    ...room,
    flags: ['--hrtf', '/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa'],
  });
  const binaural = (headphones.cpu - speakers.cpu) / DURATION;
  report('binaural for 32 speakers, KEMAR', percent(binaural), 'under 15%', binaural < 0.15);

  console.log("A stranger's panner: the template, on the ring of 32");
  const plugin = path.join(SCRATCH, 'periphon-panner-fresh');
  execute([process.execPath, CLI, 'plugin', 'new', plugin]);
  const ring = { speakers: 32, sources: circling(256, true), discard: false };
  const [stock, template] = compare(
    rounds,
    { ...ring, patch: 'panner.panaz' },
    { ...ring, patch: 'panner.fresh', configs: `Plugins = "${plugin}"` },
  );
  report(
    'over the stock PanAz',
    times(template.cpu / stock.cpu),
    'at most 2x',
    template.cpu <= 2 * stock.cpu,
  );
}
