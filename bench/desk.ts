import { alternate, percent, report } from './measure.js';
import { circling, renderJob } from './work.js';

const SECONDS = 30;

const RIG = `Project {\noutput_channels = 1-16\n}\nAux {\noutput_channels = 17-32\n}
Panner {\npatch = panner.3d.vbap\nlayout = ring 16\noutput_channels = 1-16\n}\n`;

const SENDS = '0 /set "Input 1-32 Aux 1-16 Level" -12';

export function measureDesk(rounds: number): void {
  console.log("The share of a core that CueStation's mixer adds, with 32 inputs and 16 auxes");
  const rows: [what: string, score: string[]][] = [
    ['512 aux sends', [SENDS]],
    ['the same, before the faders', ['0 /set "Input 1-32 Aux 1-16 AffectPost" false', SENDS]],
    ['32 of them fading throughout', [`0 /setwf "Input 1-32 Aux 1 Level" 0 ${SECONDS} 0`]],
  ];
  const jobs = [[], ...rows.map(([, score]) => score)].map((score) =>
    renderJob({
      speakers: 32,
      sources: circling(32, true),
      configs: 'Inputs = 1-32',
      files: { 'Projects/P/P_config.txt': RIG },
      score,
      duration: SECONDS,
      discard: true,
    }),
  );
  const [bare, ...costs] = alternate(jobs, rounds);
  rows.forEach(([what], row) => report(what, percent((costs[row].cpu - bare.cpu) / SECONDS)));
}
