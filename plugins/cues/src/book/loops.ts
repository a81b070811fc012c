// Cues that set each other off without end.
import { clamp, UserError, type Origin, type Problem, type Steps } from 'periphon/sdk';
import type { Book, Cue, CueKind, CueList, Order, Step } from '../service/index.js';
import { cuesOf, listsOf } from './lists.js';
import { peekItem, titleOf } from './lookup.js';
import { lengthOf, scheduleOf, soundsUntil } from './schedule.js';

/** The most steps in a cue, with all that it recalls, and how deep recalls may nest. */
const MAX_STEPS = 10_000;
const MAX_DEPTH = 32;
const FIX = 'Take out one of these recalls. To repeat cues, give their list "loop: true".';

type Target = readonly [CueKind, Cue];
/** The orders that a step gives, in whatever words. */
export type OrdersOf = (step: Step) => readonly Order[];

function recalledBy(book: Book, step: Step, ordersOf: OrdersOf): Target[] {
  const recalls =
    step.kind === 'cue' || step.kind === 'subcue'
      ? [{ kind: step.kind, item: step.reference }]
      : ordersOf(step).filter((order) => order.verb === 'recall');
  return recalls.flatMap(({ kind, item }): Target[] => {
    const cue = peekItem(book, kind, item);
    return cue ? [[kind, cue]] : [];
  });
}

/** Each loop of recalls, and the first cue whose recalls nest or multiply beyond the limits. */
export function* checkRecalls(book: Book, ordersOf: OrdersOf): Steps<Problem[]> {
  const problems: Problem[] = [];
  const known = new Map<Cue, { size: number; depth: number }>();
  const measure = (chain: readonly Target[]): { size: number; depth: number } => {
    const [kind, cue] = chain[chain.length - 1];
    const extent = { size: cue.steps.length, depth: 1 };
    const closing = new Set<Cue>();
    for (const step of cue.steps) {
      if (step.kind === 'set') continue;
      for (const target of recalledBy(book, step, ordersOf)) {
        const start = chain.findIndex(([, other]) => other === target[1]);
        if (start >= 0) {
          const links = [...chain.slice(start), target].map((link) => titleOf(...link));
          const message = `recall loop: ${links.join(' > ')}`;
          if (!closing.has(target[1])) problems.push({ message, fix: FIX, origin: step.origin });
          closing.add(target[1]);
          continue;
        }
        const inner =
          known.get(target[1]) ??
          (chain.length < MAX_DEPTH ? measure([...chain, target]) : { size: 0, depth: Infinity });
        extent.size += inner.size;
        extent.depth = Math.max(extent.depth, inner.depth + 1);
      }
    }
    if (extent.size > MAX_STEPS || extent.depth > MAX_DEPTH) {
      throw new UserError(
        `${titleOf(kind, cue)} recalls too much`,
        `A cue may come to ${MAX_STEPS} steps, nested ${MAX_DEPTH} deep.`,
        cue.origin,
      );
    }
    known.set(cue, extent);
    return extent;
  };
  try {
    for (const kind of ['cue', 'subcue'] as const) {
      for (const cue of book.items[kind]) if (!known.has(cue)) yield measure([[kind, cue]]);
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    problems.push({ message: error.message, fix: error.fix, origin: error.origin });
  }
  return problems;
}

/** The entry that another sets off. */
interface Link {
  readonly to: number;
  readonly origin: Origin;
  readonly atOnce: boolean;
  /** It is the turn of a list that loops, from its end to its top. */
  readonly turns: boolean;
}

/** Follows the player's place through an entry's steps, to the first Go among them or its follow. */
function linkOf(book: Book, list: CueList, index: number, ordersOf: OrdersOf): Link | undefined {
  const [cues, player] = [cuesOf(book, list), list.player ?? 1];
  const { follow, origin } = list.entries[index];
  if (follow === undefined && cues[index].steps.every(({ kind }) => kind === 'set'))
    return undefined;
  const schedule = scheduleOf(book, cues[index]);
  const after = list.loop ? (index + 1) % cues.length : index + 1;
  const link = (to: number, at: Origin, atOnce: boolean): Link | undefined =>
    to < cues.length ? { to, origin: at, atOnce, turns: to === after && to <= index } : undefined;
  let deck = after;
  for (const { time, step } of schedule) {
    for (const order of ordersOf(step)) {
      if (order.verb === 'panic') return undefined;
      const who = 'players' in order ? order.players : 'player' in order && order.player;
      if (who !== player && who !== 'all') continue;
      if (order.verb === 'go') return link(deck, step.origin, time === 0);
      if (order.verb === 'stop') return undefined;
      if (order.verb === 'moveby') deck = clamp(deck + order.count, 0, cues.length - 1);
      if (order.verb === 'select') {
        if (peekItem(book, 'cuelist', order.list) !== list) return undefined;
        deck = 0;
      }
      if ((order.verb === 'track' || order.verb === 'standby') && order.cue !== undefined) {
        const wanted = peekItem(book, 'cue', order.cue);
        if (wanted && cues.includes(wanted)) deck = cues.indexOf(wanted);
      }
    }
  }
  if (follow === undefined) return undefined;
  const sounds = follow === 'sound' && soundsUntil(schedule) !== undefined;
  return link(after, origin, typeof follow === 'number' ? !follow : !sounds && !lengthOf(schedule));
}

/** Loops of Gos and follows. A list that loops may go round, so long as that takes time. */
export function* checkGos(book: Book, ordersOf: OrdersOf): Steps<Problem[]> {
  const problems: Problem[] = [];
  for (const list of listsOf(book)) {
    const links: (Link | undefined)[] = [];
    for (const index of list.entries.keys()) yield links.push(linkOf(book, list, index, ordersOf));
    const walkOf = new Map<number, number>();
    const loopFrom = (start: number): Problem[] => {
      const walk: number[] = [];
      let at: number | undefined = start;
      for (; at !== undefined && !walkOf.has(at); at = links[at]?.to) {
        walkOf.set(at, start);
        walk.push(at);
      }
      if (at === undefined || walk.length === 0 || walkOf.get(at) !== start) return [];
      const loop = walk.slice(walk.indexOf(at));
      const taken = loop.flatMap((index) => links[index] ?? []);
      if (taken.some(({ turns }) => turns) && taken.some(({ atOnce }) => !atOnce)) return [];
      const titles = [...loop, at].map((index) => titleOf('cue', cuesOf(book, list)[index]));
      if (titles.length > 8) titles.splice(4, titles.length - 6, '...');
      const fix = list.loop
        ? 'Give one entry a longer "follow".'
        : 'Take out this Go. To repeat cues, give their list "loop: true".';
      return [{ message: `recall loop: ${titles.join(' > ')}`, fix, origin: taken.at(-1)?.origin }];
    };
    for (const start of links.keys()) if (links[start]) yield problems.push(...loopFrom(start));
  }
  return problems;
}
