import fs from 'node:fs';
import path from 'node:path';
import { CLI, SCRATCH, type Job } from './measure.js';

// The work that every program is given.

export const RATE = 48000;
export const DURATION = 60;
export const TURNS_A_SECOND = 0.2;

/** Where delay-panned sources circle, in radii of the ring. */
export const DELAY_DISTANCE = 1.2;

export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
}

/** Each ring is turned a little, so that no four speakers share a plane and all triangulate alike. */
function dome(rings: readonly (readonly [count: number, elevation: number])[]): Direction[] {
  return rings.flatMap(([count, elevation], r) =>
    Array.from({ length: count }, (_, i) => ({
      azimuth: (((360 * i) / count + 3.7 * r + 180) % 360) - 180,
      elevation,
    })),
  );
}

export const DOME_32 = dome([
  [16, 0],
  [10, 35],
  [5, 65],
  [1, 90],
]);
export const DOME_93 = dome([
  [32, 0],
  [32, 15],
  [16, 35],
  [8, 55],
  [4, 72],
  [1, 90],
]);
export const DOME_128 = dome([
  [40, 0],
  [34, 17],
  [26, 34],
  [17, 51],
  [10, 70],
  [1, 90],
]);

/** Where a source starts, in turns, and the elevation that it circles at. */
export function orbit(
  source: number,
  count: number,
  flat = false,
): { phase: number; elevation: number } {
  return { phase: source / count, elevation: flat ? 0 : 2 + ((source * 7) % 80) };
}

export function circling(count: number, flat = false, more: object = {}): object[] {
  return Array.from({ length: count }, (_, s) => {
    const { phase, elevation } = orbit(s, count, flat);
    return {
      signal: 'noise',
      azimuth: { lfo: 'saw', hz: TURNS_A_SECOND, min: -180, max: 180, phase },
      elevation,
      ...more,
    };
  });
}

export interface ShowPlan {
  readonly patch?: string;
  /** A dome, or the size of a ring. */
  readonly speakers: readonly Direction[] | number;
  readonly sources: readonly object[];
  readonly projects?: number;
  readonly configs?: string;
  readonly files?: Readonly<Record<string, string>>;
}

let made = 0;

/** Its projects are /P1, /P2 and so on. */
export function writeShow({
  patch = 'panner.3d.vbap',
  speakers,
  sources,
  projects = 1,
  configs = '',
  files,
}: ShowPlan): string {
  const folder = path.join(SCRATCH, `show-${++made}`);
  const count = typeof speakers === 'number' ? speakers : speakers.length;
  const entries = Array.from({ length: projects }, (_, p) => `/P${p + 1} = P autoload`);
  const all = {
    'am_config.txt': `Configs {\nOutputs = 1-${count}\nMasterLevel = 0\nLimiterLevel = 24\n${configs}\n}\nProjects {\n${entries.join('\n')}\n}\n`,
    'Projects/P/P_config.txt': `Project {\noutput_channels = 1-${count}\n}\nPanner {\npatch = ${patch}\nlayout = ${typeof speakers === 'number' ? `ring ${count}` : 'rig.yaml'}\n}\n`,
    'Projects/P/rig.yaml': JSON.stringify({ speakers }),
    'Projects/P/project.yaml': JSON.stringify({ sources }),
    ...files,
  };
  fs.mkdirSync(path.join(folder, 'Projects/P'), { recursive: true });
  for (const [name, text] of Object.entries(all)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

export interface RenderPlan extends ShowPlan {
  readonly duration?: number;
  readonly score?: readonly string[];
  readonly flags?: readonly string[];
  /** Write to /dev/null, where the file is not what is being measured. */
  readonly discard?: boolean;
}

export function renderJob(plan: RenderPlan): Job {
  const { duration = DURATION, score, flags = [], discard } = plan;
  const show = writeShow({
    ...plan,
    files: { ...plan.files, 'score.txt': score?.join('\n') ?? '' },
  });
  const output = discard ? undefined : path.join(show, 'out.wav');
  const scored = score ? ['--score', path.join(show, 'score.txt')] : [];
  return {
    output,
    command: [
      process.execPath,
      CLI,
      'render',
      show,
      '--out',
      output ?? '/dev/null',
      '--duration',
      `${duration}`,
      ...scored,
      ...flags,
    ],
  };
}
