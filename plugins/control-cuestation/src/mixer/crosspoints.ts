import { gainToDb, type Cancel, type Host, type Seconds } from 'periphon/sdk';

/** While a point that they depend on fades, crosspoints are aimed anew this often. */
const FOLLOW: Seconds = 0.02;

const WORKED_OUT = /\/input\/\d+(\/pre)?$|\/listen\/\d(\/output\/\d+)?$/;

/** Whether it is a crosspoint of the kinds that the mixer works. */
export const isWorkedOut = (path: string): boolean => WORKED_OUT.test(path);

/** Calls `add` for each crosspoint that is open. It runs again when a point that it has read changes. */
export type Formula = (
  get: (path: string) => number,
  add: (crosspoint: string, gain: number) => void,
) => void;

interface Job {
  formula: Formula;
  reads: readonly string[];
  open: readonly string[];
  following?: Cancel;
}

/** Keeps the host's crosspoints at gains that are worked out from a desk's levels, pans and switches. */
export class Crosspoints {
  private readonly jobs = new Map<string, Job>();
  /** By point, the jobs that read it. */
  private readonly readers = new Map<string, Set<Job>>();

  constructor(private readonly host: Pick<Host, 'clock' | 'controls'>) {
    host.controls.subscribe(({ path }) => {
      const jobs = this.readers.size > 0 ? this.readers.get(path) : undefined;
      if (jobs) for (const job of [...jobs]) this.run(job);
    });
  }

  /** `owner` is a path. `open` are crosspoints of its own that an earlier run may have left on. */
  keep(owner: string, formula: Formula, open: readonly string[] = []): void {
    const job = this.jobs.get(owner) ?? { formula, reads: [], open };
    job.formula = formula;
    this.jobs.set(owner, job);
    this.run(job);
  }

  /** For a project that has been rebuilt, and whose buses may have moved. */
  refresh(base: string): void {
    for (const [owner, job] of this.jobs) if (owner.startsWith(`${base}/`)) this.run(job);
  }

  forget(base: string): void {
    for (const [owner, job] of this.jobs) {
      if (!owner.startsWith(`${base}/`)) continue;
      this.watch(job, []);
      this.jobs.delete(owner);
    }
  }

  private run(job: Job, isFollowing = false): void {
    const { controls, clock } = this.host;
    const [reads, gains] = [new Set<string>(), new Map<string, number>()];
    const get = (path: string): number => {
      reads.add(path);
      return controls.describe(path) ? Number(controls.get(path)) : NaN;
    };
    job.formula(get, (path, gain) => gain > 0 && gains.set(path, (gains.get(path) ?? 0) + gain));
    this.watch(job, [...reads]);
    for (const path of new Set([...job.open, ...gains.keys()])) {
      const level = gainToDb(gains.get(path) ?? 0);
      if (!controls.describe(path) || (controls.fadeOf(path)?.to ?? controls.get(path)) === level)
        continue;
      controls.set(path, level, isFollowing ? FOLLOW : 0, 'linear');
    }
    job.open = [...gains.keys()];
    if (job.reads.some((path) => controls.fadeOf(path)))
      job.following = clock.at(clock.now + FOLLOW * clock.sampleRate, () => this.run(job, true));
  }

  private watch(job: Job, reads: readonly string[]): void {
    const { readers } = this;
    job.following?.();
    for (const path of job.reads)
      if (readers.get(path)?.delete(job) && readers.get(path)?.size === 0) readers.delete(path);
    for (const path of reads) readers.set(path, (readers.get(path) ?? new Set<Job>()).add(job));
    job.reads = reads;
  }
}
