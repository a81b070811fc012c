import { createLayout, type GainPanner, type PatchContext, type Plugin } from 'periphon/sdk';
import { csoundAmbisonic } from './csound.js';
import {
  alternate,
  analyse,
  isInstalled,
  percent,
  report,
  seconds,
  times,
  type Job,
} from './measure.js';
import { scAmbisonic, scPanAz, scSourcesOnly, scVbap } from './supercollider.js';
import { circling, DOME_128, DOME_32, DURATION, renderJob } from './work.js';

const SOURCES = 256;
const CHANNELS = 32;
/** A minute of noise measures a speaker's energy to about 0.01 dB. */
const SAME_ENERGY_DB = 0.1;

/** The stock decoder's rows, so that the peers decode alike. */
async function decoderRows(): Promise<number[][]> {
  const name = 'periphon-panner-ambisonic';
  const { default: plugin } = (await import(name)) as { default: Plugin };
  const factory = plugin.patches?.['panner.ambisonic'];
  const parameters = Object.fromEntries(
    Object.entries(factory?.parameters ?? {}).map(([id, one]) => [id, one.default]),
  );
  const context = {
    args: [3],
    layout: createLayout({ speakers: DOME_32 }),
    hasLayout: true,
    parameters,
    log: console,
  };
  const panner = (await factory?.create(context as unknown as PatchContext)) as GainPanner;
  await panner.prepare?.();
  const gains = Array.from(panner.matrix?.gains ?? []);
  return DOME_32.map((_, speaker) => gains.slice(16 * speaker, 16 * speaker + 16));
}

interface Race {
  readonly title: string;
  readonly target: number;
  readonly ours: Job;
  readonly peers: () => Promise<[name: string, job: Job][]> | [name: string, job: Job][];
}

function checkEnergy(a: readonly number[], name: string, b: readonly number[]): void {
  const worst = Math.max(...a.map((energy, c) => Math.abs(10 * Math.log10(energy / b[c]))));
  report(
    `energy beside ${name}, worst speaker`,
    `${worst.toFixed(3)} dB`,
    `within ${SAME_ENERGY_DB} dB`,
    worst < SAME_ENERGY_DB,
  );
}

/** Periphon beside SuperCollider and Csound, where they are installed. */
export async function racePeers(rounds: number): Promise<void> {
  const hasScsynth = isInstalled('scsynth') && isInstalled('sclang');
  if (!hasScsynth)
    console.log(
      'SuperCollider is not installed, so Periphon runs alone. docs/performance.md lists the packages.',
    );
  const races: Race[] = [
    {
      title: 'VBAP, 256 sources, 32-speaker dome',
      target: 5,
      ours: renderJob({ speakers: DOME_32, sources: circling(SOURCES) }),
      peers: () => [['scsynth', scVbap(SOURCES, DOME_32)]],
    },
    {
      title: 'PanAz, 256 sources, ring of 32',
      target: 3,
      ours: renderJob({
        patch: 'panner.panaz',
        speakers: CHANNELS,
        sources: circling(SOURCES, true),
      }),
      peers: () => [['scsynth', scPanAz(SOURCES, CHANNELS)]],
    },
    {
      title: 'Third-order ambisonics, 256 sources, 32-speaker dome',
      target: 3,
      ours: renderJob({
        patch: 'panner.ambisonic 3',
        speakers: DOME_32,
        sources: circling(SOURCES),
      }),
      async peers() {
        const rows = await decoderRows();
        const csound: [string, Job][] = isInstalled('csound')
          ? [['csound', csoundAmbisonic(SOURCES, rows)]]
          : [];
        return [['scsynth', scAmbisonic(SOURCES, rows)], ...csound];
      },
    },
  ];

  console.log('Sources alone: 256 noises, straight to 32 outputs');
  const direct = Array.from({ length: SOURCES }, (_, s) => ({
    signal: 'noise',
    to: `out ${(s % CHANNELS) + 1}`,
  }));
  const bare = [
    renderJob({ speakers: CHANNELS, sources: direct }),
    ...(hasScsynth ? [scSourcesOnly(SOURCES, CHANNELS)] : []),
  ];
  const alone = alternate(bare, rounds);
  alone.forEach(({ cpu }, i) => report(i === 0 ? 'periphon' : 'scsynth', seconds(cpu)));

  for (const { title, target, ours, peers } of races) {
    console.log(title);
    const others = hasScsynth ? await peers() : [];
    const energies: number[][] = [];
    const [cost, ...costs] = alternate([ours, ...others.map(([, job]) => job)], rounds, (output) =>
      energies.push(analyse(output, CHANNELS).energy),
    );
    report(
      'periphon',
      `${seconds(cost.cpu)}, ${times(DURATION / cost.cpu)} real time, ${cost.memory.toFixed(0)} MB`,
      ours === races[0].ours ? '15x real time, under 300 MB' : undefined,
      ours !== races[0].ours || (DURATION / cost.cpu >= 15 && cost.memory < 300),
    );
    others.forEach(([name], i) => {
      const ratio = costs[i].cpu / cost.cpu;
      report(
        name,
        `${seconds(costs[i].cpu)}, ${times(ratio)} as long`,
        `${target}x`,
        ratio >= target,
      );
      if (name === 'scsynth')
        report(
          'with the sources alone taken off both',
          times((costs[i].cpu - alone[1].cpu) / (cost.cpu - alone[0].cpu)),
        );
      checkEnergy(energies[0], name, energies[i + 1]);
    });
  }

  console.log('Mixing alone: the VBAP job with its sources standing still, less the sources alone');
  const still = renderJob({
    speakers: DOME_32,
    sources: circling(SOURCES, false, { azimuth: 17 }),
  });
  const [mixed, unmixed] = alternate([still, bare[0]], rounds);
  report('periphon', seconds(mixed.cpu - unmixed.cpu));

  console.log('VBAP, 1024 sources, 128-speaker dome');
  const large = renderJob({ speakers: DOME_128, sources: circling(1024) });
  const [{ cpu }] = alternate([large], rounds);
  report(
    'periphon',
    `${seconds(cpu)}, ${percent(cpu / DURATION)} of a core`,
    'under 50%',
    cpu / DURATION < 0.5,
  );
}
