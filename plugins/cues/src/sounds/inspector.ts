import { eachInSlices, type Host, type Origin, type Problem, type Seconds } from 'periphon/sdk';
import { problemsIn } from '../book/field.js';
import { stepsOf } from '../book/schedule.js';
import type { Book, Sound } from '../service/index.js';
import { identityOf } from './names.js';
import { describe, TRUSTED } from './standby.js';

/** How many headers are being read at a time. */
const AT_ONCE = 16;
/** A live show with more starts without waiting for them. */
const MOST_AWAITED = 256;

interface InspectorParts {
  readonly host: Pick<Host, 'problems' | 'projects'>;
  book(base: string): Book | undefined;
  /** Told when a file that could not be played now can. */
  mended(): void;
}

/** Reads the header of each file that the cues name. One that is missing costs only its own sound. */
export class Inspector {
  private finished: Promise<void> = Promise.resolve();
  /** By the base of each book, the length of each of its sounds that can be played. */
  private readonly lengths = new Map<string, Map<string, Seconds>>();
  private readonly faulty = new Set<string>();

  constructor(private readonly parts: InspectorParts) {}

  /** Resolves once all that was asked for so far has been looked at, if the show must wait for that. */
  async beforeStart(): Promise<void> {
    const { host, book } = this.parts;
    const books = host.projects.list().flatMap(({ base }) => book(base) ?? []);
    const count = books.flatMap((one) =>
      [...stepsOf(one)].filter(({ kind }) => kind === 'file'),
    ).length;
    if (!host.problems.tolerated || count <= MOST_AWAITED) await this.finished;
  }

  /** As it is played. Undefined until it has been inspected, and if it cannot be played. */
  lengthOf({ base }: Book, sound: Sound): Seconds | undefined {
    return this.lengths.get(base)?.get(identityOf(sound));
  }

  /** Looks at the sounds of a project's book that are new to it, or were faulty. */
  inspect(base: string): void {
    this.finished = this.finished.then(() => this.look(base));
  }

  private async look(base: string): Promise<void> {
    const { host, book, mended } = this.parts;
    const [known, lengths] = [this.lengths.get(base), new Map<string, Seconds>()];
    const unknown = new Map<string, { sound: Sound; origins: Origin[] }>();
    const current = book(base);
    await eachInSlices(current ? stepsOf(current) : [], (step) => {
      if (step.kind !== 'file') return;
      const [{ sound, origin }, key] = [step, identityOf(step.sound)];
      const length = known?.get(key);
      if (length !== undefined) lengths.set(key, length);
      else if (unknown.has(key)) unknown.get(key)?.origins.push(origin);
      else unknown.set(key, { sound, origins: [origin] });
    });
    const problems: Problem[] = [];
    // The readers share one iterator, so each takes the next that is left.
    const queue = unknown.entries();
    const read = async (): Promise<void> => {
      for (const [key, { sound, origins }] of queue) {
        try {
          const description = describe(sound, `${sound.name}~`);
          lengths.set(
            key,
            (await host.projects.inspectSource(sound.project, description, TRUSTED)).length,
          );
          if (this.faulty.delete(key)) mended();
        } catch (error) {
          this.faulty.add(key);
          for (const origin of origins) problems.push(...problemsIn(error, origin));
        }
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, read));
    this.lengths.set(base, lengths);
    if (book(base) !== current) return;
    host.problems.report(`the sound files in the cues of ${base}`, {
      problems: problems.sort((a, b) => (a.origin?.line ?? 0) - (b.origin?.line ?? 0)),
      effect: `Some cues of ${base} will be missing a sound`,
      project: base,
      retry: () => this.inspect(base),
    });
  }
}
