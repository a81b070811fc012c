import { alternate, analyse, isInstalled, percent, report, seconds, times } from './measure.js';
import { scDelayPanning } from './supercollider.js';
import { circling, DELAY_DISTANCE, DURATION, renderJob } from './work.js';

const SOURCES = 64;
const RADIUS = 5;
/** Now and then DelTapRd gives a sample as large as 1e24, which would swamp its energy. */
const STRAY = 10;
const RING = Array.from({ length: 64 }, (_, i) => ({
  azimuth: (-360 * i) / 64,
  elevation: 0,
  distance: RADIUS,
}));

/** Delay panning, beside SuperCollider where it is installed. */
export function raceDelayPanning(rounds: number): void {
  console.log('Delay panning, 64 sources, ring of 64');
  const sources = circling(SOURCES, true, { distance: DELAY_DISTANCE });
  const [ours, wfs] = ['panner.delay', 'panner.wfs'].map((patch) =>
    renderJob({ patch, speakers: RING, sources }),
  );
  const hasScsynth = isInstalled('scsynth') && isInstalled('sclang');
  const peers = hasScsynth ? [scDelayPanning(SOURCES, RING.length, RADIUS)] : [];
  const energies: number[] = [];
  const costs = alternate([ours, wfs, ...peers], rounds, (output) => {
    const { energy } = analyse(output, RING.length, output === peers[0]?.output ? STRAY : Infinity);
    energies.push(energy.reduce((sum, one) => sum + one));
  });
  ['panner.delay', 'panner.wfs'].forEach((name, i) =>
    report(name, `${seconds(costs[i].cpu)}, ${percent(costs[i].cpu / DURATION)} of a core`),
  );
  if (!hasScsynth) return;
  const ratio = costs[2].cpu / costs[0].cpu;
  report('scsynth', `${seconds(costs[2].cpu)}, ${times(ratio)} as long`, '4x', ratio >= 4);
  // Interpolation dulls white noise: by 1.8 dB if it is linear, and by less if it is better.
  const kept = 10 * Math.log10(energies[0] / energies[2]);
  report('energy over scsynth', `${kept.toFixed(2)} dB`, '0 to 1.8 dB', kept >= 0 && kept <= 1.8);
}
