import { isUserError, toProblem, type Problem } from 'periphon/sdk';
import type { Book, Cue, CueList, Entry, Item, Trajectory } from '../service/index.js';
import { MAX_ID, PLAYERS } from '../service/index.js';
import { readTrajectory, TRAJECTORY_KEYS } from '../trajectories/read-trajectory.js';
import { Field, type Fields } from './field.js';
import { SECTIONS, VERSION } from './lookup.js';
import { readMapping, readStep, SECONDS } from './read-steps.js';

const ITEM_KEYS = ['id', 'name'] as const;

/** Runs `action`. What a user must mend is noted, so that the rest can still be looked at. */
export function collect<T>(problems: Problem[], action: () => T): T[] {
  try {
    return [action()];
  } catch (error) {
    if (!isUserError(error)) throw error;
    problems.push(toProblem(error));
    return [];
  }
}

function readEntry(field: Field): Entry {
  const { cue, follow } = field.isMap ? field.map(['cue', 'follow']) : { cue: field };
  if (!cue) field.fail('the entry has no "cue"', 'Write it like { cue: 3, follow: 2.5 }.');
  const time = follow?.text() === 'end' ? 'end' : follow?.number(SECONDS);
  return { cue: cue.atom(), follow: time, origin: field.origin };
}

function checkVersion(top: Field): void {
  const version = top.entries().find(([key]) => key === 'version')?.[1];
  if (!version) top.fail('the cue file has no version', `Start it with "version: ${VERSION}".`);
  if (version.number({ min: 1, integer: true }) > VERSION) {
    version.fail(`this Periphon reads cue files up to version ${VERSION}`, 'Install a newer one.');
  }
}

class BookReader {
  constructor(private readonly problems: Problem[]) {}

  read(top: Field, base: string): Book {
    checkVersion(top);
    const given = top.map(['version', ...Object.values(SECTIONS), 'controls']);
    const trajectory = this.items(given.trajectories, TRAJECTORY_KEYS, readTrajectory);
    // Steps name trajectories, and would blame themselves for one that could not be read.
    const readable = this.problems.length === 0;
    const cues = (section?: Field): Cue[] => (readable ? this.cues(section, trajectory) : []);
    const [subcue, cue] = [cues(given.subcues), cues(given.cues)];
    const items = { trajectory, subcue, cue, cuelist: this.lists(given.lists) };
    return { base, items, mappings: this.each(given.controls, readMapping) };
  }

  private each<T>(list: Field | undefined, read: (field: Field) => T): T[] {
    return (list?.list() ?? []).flatMap((field) => collect(this.problems, () => read(field)));
  }

  private items<const Key extends string, Rest>(
    section: Field | undefined,
    keys: readonly Key[],
    read: (field: Field, given: Fields<Key>) => Rest,
  ): (Item & Rest)[] {
    const lines = new Map<number, number | undefined>();
    return this.each(section, (field: Field) => {
      const given = field.map([...ITEM_KEYS, ...keys]);
      const id = given.id?.number({ min: 0, max: MAX_ID, integer: true });
      if (id === undefined) field.fail('this has no "id"', 'Give it a whole number of its own.');
      if (lines.has(id)) {
        field.fail(`the ID ${id} is taken, on line ${lines.get(id)}`, 'Give it another.');
      }
      lines.set(id, field.origin.line);
      const name = given.name && !given.name.isEmpty ? given.name.text() : '';
      return { id, name, origin: field.origin, place: field.place, ...read(field, given) };
    });
  }

  private cues(section: Field | undefined, trajectories: Trajectory[]): Cue[] {
    return this.items(section, ['steps'], (_, { steps }) => ({
      steps: this.each(steps, (step) => readStep(step, trajectories)),
    }));
  }

  private lists(section: Field | undefined): CueList[] {
    const taken = new Set<number>();
    return this.items(section, ['player', 'loop', 'cues'], (_, given) => {
      const player = given.player?.number({ min: 1, max: PLAYERS, integer: true });
      if (player && taken.has(player)) given.player?.fail(`player ${player} has another list`);
      if (player) taken.add(player);
      return {
        player,
        loop: given.loop?.flag() ?? false,
        entries: this.each(given.cues, readEntry),
      };
    });
  }
}

/** Reads a cue file's text. The book is whole only if nothing was added to `problems`. */
export function readBook(
  text: string,
  file: string,
  base: string,
  problems: Problem[],
): Book | undefined {
  return collect(problems, () => new BookReader(problems).read(Field.parse(text, file), base))[0];
}
