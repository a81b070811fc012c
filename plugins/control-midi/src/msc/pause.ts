import type { Book, Cue, Sources } from 'periphon-cues/service';
import type { Host, SourceInfo } from 'periphon/sdk';

type Test = (base: string, source: SourceInfo) => boolean;

const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

function picks({ picks: all }: Sources, { name, number }: SourceInfo): boolean {
  // A sound that plays twice at once is `rain` and `rain~2`.
  const plain = name.replace(/~\d+$/, '');
  return all.some((pick) =>
    typeof pick === 'string' ? same(pick, plain) : number >= pick[0] && number <= pick[1],
  );
}

/** Whether a cue, or one that it includes, plays a source. */
export function playedBy(book: Book, cue: Cue): Test {
  return (base, source) =>
    cue.steps.some((step) => {
      if (step.kind === 'file')
        return step.sound.project === base && picks({ picks: [step.sound.name] }, source);
      if (step.kind === 'play')
        return (step.sources.project ?? book.base) === base && picks(step.sources, source);
      if (step.kind !== 'cue' && step.kind !== 'subcue') return false;
      const { reference } = step;
      const inner = book.items[step.kind].find(
        ({ id, name }) => id === reference || same(name, String(reference)),
      );
      return inner !== undefined && playedBy(book, inner)(base, source);
    });
}

/** Pauses files, and remembers which, so that a resume leaves alone what a cue has paused. */
export class Pauses {
  private readonly paused = new Set<string>();

  constructor(private readonly host: Pick<Host, 'controls' | 'projects'>) {}

  pause(only?: Test): void {
    const { controls } = this.host;
    for (const state of this.states(only)) {
      if (controls.get(state) !== 'playing') continue;
      controls.set(state, 'paused');
      this.paused.add(state);
    }
  }

  resume(only?: Test): void {
    const { controls } = this.host;
    for (const state of this.states(only)) {
      if (this.paused.delete(state) && controls.get(state) === 'paused')
        controls.set(state, 'playing');
    }
    if (!only) this.paused.clear();
  }

  /** By name, since a reload may renumber the sources. */
  private states(only: Test = () => true): string[] {
    return this.host.projects
      .list()
      .flatMap(({ base, sources }) =>
        sources
          .filter((source) => source.kind === 'file' && !source.vacant && only(base, source))
          .map(({ name }) => `${base}/source/${name}/state`),
      );
  }
}
