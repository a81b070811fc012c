import type { Problem, Steps, DocumentValue } from 'periphon/sdk';
import type { Book, Cue, CueList, Entry, Item, Trajectory } from '../service/index.js';
import { expectCueNumber, MAX_ID, PLAYERS } from '../service/index.js';
import { readTrajectory, TRAJECTORY_KEYS } from '../trajectories/read-trajectory.js';
import { collect, Field, type Fields } from './field.js';
import { SECTIONS, VERSION } from './lookup.js';
import { readMapping } from './read-controls.js';
import { readStep, type StepContext } from './read-steps.js';
import { readTriggers, TRIGGER_KEYS } from './read-triggers.js';
import { SECONDS } from './read-values.js';

const ITEM_KEYS = ['id', 'name'] as const;
const TOP_KEYS = ['version', 'go_guard', ...Object.values(SECTIONS), 'controls'] as const;
/** Stands for a trajectory that cannot be read, so that the steps that name it are not blamed. */
const NOWHERE = { times: [0], lanes: { x: [0] }, smooth: false };

function readEntry(field: Field): Entry {
  const keys = ['cue', 'follow', ...TRIGGER_KEYS] as const;
  const { cue, follow, ...rest } = field.isMap ? field.map('an entry', keys) : { cue: field };
  if (!cue) field.fail('the entry has no "cue"', 'Write it like { cue: 3, follow: 2.5 }.');
  const entry = { cue: cue.atom(), follow: follow?.tolerate(readFollow), origin: field.origin };
  return { ...entry, ...readTriggers(rest) };
}

function readFollow(field: Field): Entry['follow'] {
  const word = field.word();
  if (word === 'end' || word === 'sound') return word;
  if (/\d/.test(word)) return field.number(SECONDS);
  return field.fail(`"follow" cannot be "${word}"`, 'Give seconds, or end, or sound.');
}

function checkVersion(top: Field): void {
  const version = top.entries().find(([key]) => key.toLowerCase() === 'version')?.[1];
  if (!version || version.yaml.kind === 'empty') return;
  if (version.number({ min: 1, integer: true }) > VERSION) {
    version.fail(`this Periphon reads cue files up to version ${VERSION}`, 'Install a newer one.');
  }
}

const readWholeId = (field: Field): number => field.number({ min: 0, max: MAX_ID, integer: true });
const readCueId = (field: Field): number => expectCueNumber(field.number({}), '"id"');

interface ItemRules<Key> {
  readonly noun: string;
  readonly keys: readonly Key[];
  readId(field: Field): number;
  /** Whatever an item depends on beside its own lines. While that stays, it is read only once. */
  readonly given: readonly unknown[];
}

/** An item that has an ID is kept whatever else is wrong with it, so that what names it is right. */
function* readItems<const Key extends string, Rest>(
  section: Field | undefined,
  rules: ItemRules<Key>,
  read: (field: Field, given: Fields<Key>) => Rest,
): Steps<(Item & Rest)[]> {
  const readItem = (field: Field): (Item & Rest) | undefined => {
    const given = field.map(rules.noun, [...ITEM_KEYS, ...rules.keys]);
    const id = given.id?.tolerate(rules.readId);
    const name = given.name?.tolerate((one) => one.text()) ?? '';
    const rest = read(field, given);
    if (!given.id && !field.hasStrays) field.fail('this has no "id"', 'Give it its own number.');
    return id === undefined ? undefined : { id, name, origin: field.origin, ...rest };
  };
  const lines = new Map<number, number | undefined>();
  const items = section?.eachInSteps((field) => {
    const item = field.remembered(rules.given, () => readItem(field));
    if (item && lines.has(item.id))
      field.fail(`the ID ${item.id} is taken, on line ${lines.get(item.id)}`, 'Give it another.');
    if (item) lines.set(item.id, field.origin.line);
    return item;
  });
  return items ? (yield* items).filter((item) => item !== undefined) : [];
}

function readTrajectories(section: Field | undefined): Steps<Trajectory[]> {
  const rules = { noun: 'a trajectory', keys: TRAJECTORY_KEYS, readId: readWholeId, given: [] };
  return readItems(section, rules, (field, given) =>
    field.hasStrays ? NOWHERE : (field.tolerate(() => readTrajectory(field, given)) ?? NOWHERE),
  );
}

function readCues(section: Field | undefined, noun: string, context: StepContext): Steps<Cue[]> {
  // A step finds its project and its trajectory by these.
  const given = [
    context.base,
    JSON.stringify(context.trajectories.map(({ id, name }) => [id, name])),
  ];
  const rules = { noun, keys: ['notes', 'steps'], readId: readCueId, given } as const;
  return readItems(section, rules, (_, { notes, steps }) => ({
    notes: notes?.tolerate((field) => field.text().trim()) ?? '',
    steps:
      steps
        ?.each((step) =>
          step.remembered([...given, step.place.at(-1)], () => readStep(step, context)),
        )
        .flat() ?? [],
  }));
}

function* readLists(section: Field | undefined): Steps<CueList[]> {
  const taken = new Set<number>();
  const readPlayer = (field: Field): number => {
    const player = field.number({ min: 1, max: PLAYERS, integer: true });
    if (taken.has(player)) field.fail(`player ${player} has another list`);
    taken.add(player);
    return player;
  };
  const rules = { noun: 'a list', keys: ['player', 'loop', 'cues'], readId: readWholeId } as const;
  // Which players are taken depends on the other lists, so each is read anew.
  const lists = yield* readItems(
    section,
    { ...rules, given: [taken] },
    (_, { player, loop, cues }) => ({
      player: player?.tolerate(readPlayer),
      loop: loop?.tolerate((field) => field.flag()) ?? false,
      cues,
    }),
  );
  const read: CueList[] = [];
  for (const { cues, ...list } of lists) {
    const entries = cues?.eachInSteps((entry) => entry.remembered([], () => readEntry(entry)));
    read.push({ ...list, entries: entries ? yield* entries : [] });
  }
  return read;
}

/** Reads all of a cue file that can be read. The book is whole only if `problems` gains nothing. */
export function* readBook(
  root: DocumentValue,
  base: string,
  problems: Problem[],
  kinds: StepContext['kinds'],
): Steps<Book | undefined> {
  const top = new Field(root, problems);
  const given = collect(problems, () => {
    checkVersion(top);
    return top.map('a cue file', TOP_KEYS);
  }).at(0);
  if (!given) return undefined;
  const trajectory = yield* readTrajectories(given.trajectories);
  const context = { base, trajectories: trajectory, kinds };
  const subcue = yield* readCues(given.subcues, 'a subcue', context);
  const cue = yield* readCues(given.cues, 'a cue', context);
  const mappings = given.controls?.eachInSteps((one) =>
    one.remembered([], () => readMapping(one, kinds.controls)),
  );
  return {
    base,
    goGuard: given.go_guard?.tolerate((field) => field.number({ ...SECONDS, max: 60 })) ?? 0,
    items: { trajectory, subcue, cue, cuelist: yield* readLists(given.lists) },
    mappings: mappings ? yield* mappings : [],
  };
}
