// The cues as `periphon check` prints them.
import type { Seconds } from 'periphon/sdk';
import type { Book, Cue, CueList, Entry, Sound, Step } from '../service/index.js';
import { cuesOf, listFor, listsOf } from './lists.js';
import { titleOf } from './lookup.js';
import { stepsOf } from './schedule.js';

const MOST_ENTRIES = 40;
const MOST_STEPS = 4;

type LengthOf = (sound: Sound) => Seconds | undefined;

function clockTime(seconds: Seconds): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** Commas also part the steps. */
const listed = (label: string): string => (label.includes(', ') ? `[${label}]` : label);

function describeStep(step: Step, lengthOf: LengthOf): string {
  if (step.kind === 'file') {
    const length = lengthOf(step.sound);
    const note =
      length === undefined ? 'cannot be played' : length < Infinity ? clockTime(length) : 'loops';
    return `${step.sound.source.file} (${note})`;
  }
  if (step.kind === 'set' || step.kind === 'plugin') return `${step.key} ${listed(step.label)}`;
  if ('sources' in step) return `${step.kind} ${listed(step.label)}`;
  if ('reference' in step) return `${step.kind} ${step.reference}`;
  if ('address' in step) return `send ${step.address}`;
  if (step.kind === 'panner') return `panner ${step.patch.join(' ')}`;
  return step.kind === 'do' ? `do ${step.order.verb}` : step.kind;
}

function describeEntry({ steps }: Cue, { follow, at, daily }: Entry, lengthOf: LengthOf): string {
  const parts = steps.slice(0, MOST_STEPS).map((step) => describeStep(step, lengthOf));
  if (steps.length > MOST_STEPS) parts.push(`${steps.length - MOST_STEPS} more`);
  const after = typeof follow === 'number' ? `${follow} s` : `its ${follow}`;
  const when = (at ?? daily) ? `at ${at ?? daily?.text}: ` : '';
  return `${when}${parts.join(', ') || 'no steps'}${follow === undefined ? '' : `; follows after ${after}`}`;
}

function describeList(book: Book, list: CueList, lengthOf: LengthOf): string[] {
  const cues = cuesOf(book, list).slice(0, MOST_ENTRIES);
  const widest = (texts: string[]): number => Math.max(0, ...texts.map(({ length }) => length));
  const [ids, names] = [cues.map(({ id }) => `${id}`), cues.map(({ name }) => name.slice(0, 32))];
  const rows = cues.map((cue, i) => {
    const title = `${ids[i].padEnd(widest(ids))}  ${names[i].padEnd(widest(names))}`;
    return `${title}  ${describeEntry(cue, list.entries[i], lengthOf)}`;
  });
  if (list.entries.length > rows.length) rows.push(`and ${list.entries.length - rows.length} more`);
  const player = list.player ?? (listFor(book, 1) === list ? 1 : undefined);
  const flags = [
    titleOf('cuelist', list).replace('cuelist ', ''),
    player && `player ${player}`,
    list.loop && 'loops',
  ];
  const heading =
    book.items.cuelist.length > 0 ? [`list    ${flags.filter(Boolean).join(', ')}`] : [];
  return [...heading, ...rows.map((row) => `        ${row}`)];
}

export function summaryOf(book: Book, lengthOf: LengthOf): string[] {
  const { cue, subcue, trajectory } = book.items;
  const sounds = [...stepsOf(book)].flatMap((step) => (step.kind === 'file' ? step.sound : []));
  const counts = [
    [cue.length, 'cue', 'cues'],
    [subcue.length, 'subcue', 'subcues'],
    [new Set(sounds.map(({ source }) => source.file)).size, 'sound file', 'sound files'],
    [trajectory.length, 'trajectory', 'trajectories'],
    [book.mappings.length, 'control', 'controls'],
  ] as const;
  const totals = counts.flatMap(([count, one, many], i) =>
    count > 0 || i === 0 ? `${count} ${count === 1 ? one : many}` : [],
  );
  const guard = book.goGuard > 0 ? `go_guard ${book.goGuard} s` : 'no go_guard';
  return [
    `cues    ${totals.join(', ')}; ${guard}`,
    ...listsOf(book).flatMap((list) => describeList(book, list, lengthOf)),
  ];
}
