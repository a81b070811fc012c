import type { ShowClock } from '../control/clock.js';
import type { Seconds } from '../sdk/index.js';
import { brokenIn } from './broken-sources.js';
import type { Build, MadeChain } from './build.js';
import { carriedStates, patchLines, type Carry, type Shelved } from './carry.js';
import { applyOffers, Offers } from './configured.js';
import { withMessages, withPanner, type Recipe } from './recipe.js';

/** After this, what comes back is taken for new. */
export const SHELF_LIFE: Seconds = 600;
const MOST_SHELVED = 16;

type Words = Readonly<Partial<Record<string, string>>>;

const pick = (
  words: Readonly<Record<string, string>>,
  keep: (key: string, value: string) => boolean,
): Record<string, string> =>
  Object.fromEntries(Object.entries(words).filter(([key, value]) => keep(key, value)));

const configuredIn = ({ configured }: Build): Words => ({
  ...configured.strips,
  ...configured.patches,
});

const isEmpty = ({ carry }: Shelved): boolean =>
  carry.states.length + Object.keys({ ...carry.configured, ...carry.lines }).length === 0;

/** Whether `next` lacks a source, a mix or a patch of `build`. */
export function takesAway(build: Build, next: MadeChain): boolean {
  const idsOf = ({ report, spec }: MadeChain): string[] => [
    ...report.sources.flatMap(({ name, vacant }) => (vacant ? [] : `source/${name}`)),
    ...spec.mixes.map(({ name }) => `mix/${name}`),
    ...report.patches.map(({ id }) => id),
  ];
  const stays = new Set(idsOf(next));
  return idsOf(build).some((id) => !stays.has(id));
}

/**
 * Keeps the state of what a project's files no longer hold, in case they were read half-saved or
 * broken, and gives it back when they hold it again.
 */
export class Shelf {
  /** Oldest first. */
  items: readonly Shelved[] = [];

  constructor(private readonly clock: ShowClock) {}

  /** Call it before the others. Nothing goes while a source waits to be mended. */
  expire({ spec }: Build): void {
    if (brokenIn(spec.sources).length === 0)
      this.items = this.items.filter(({ until }) => until > this.clock.now);
  }

  /** With the swap and the messages of each patch whose lines have come back. */
  recall(recipe: Recipe, before: Words, after: Words): Recipe {
    for (const { carry, recipe: told } of this.items.toReversed()) {
      for (const [id, line] of Object.entries(carry.lines)) {
        if (after[id] !== line || before[id] === line) continue;
        if (id === 'panner') recipe = withPanner(recipe, told.panner);
        recipe = withMessages(recipe, id, told.messages[id] ?? []);
      }
    }
    return recipe;
  }

  /** Keeps what `build` has lost of `from`. With `cutShort`, a value that changed is lost too. */
  keep(from: Carry, recipe: Recipe, build: Build, cutShort: boolean): void {
    const { points, config } = build;
    const [now, lines]: Words[] = [configuredIn(build), patchLines(config)];
    const carried = carriedStates(from, points);
    const moved = new Set(carried.map(([, state]) => state));
    const replaced = new Set(
      carried.flatMap(([path, state]) =>
        points.context.store.stateOf(path) === state ? [] : state,
      ),
    );
    const until = this.clock.now + SHELF_LIFE * this.clock.sampleRate;
    const gone = {
      states: from.states.filter(([, state]) => !moved.has(state)),
      configured: pick(from.configured, (key) => now[key] === undefined),
      lines: pick(from.lines, (id, line) => (cutShort ? lines[id] !== line : !lines[id])),
    };
    const changed = {
      states: from.states.filter(([, state]) => replaced.has(state)),
      configured: pick(from.configured, (key, value) => (now[key] ?? value) !== value),
      lines: {},
    };
    const messages = Object.fromEntries(
      Object.keys(gone.lines).map((id) => [id, recipe.messages[id] ?? []]),
    );
    const told = { panner: recipe.panner, messages };
    const added = (cutShort ? [gone, changed] : [gone]).map((part) => ({
      carry: { ...from, ...part, shelf: undefined },
      recipe: told,
      overwritten: part === changed,
      until,
    }));
    // The oldest are the likeliest to hold the state from before the trouble began.
    this.items = [...this.items, ...added.filter((one) => !isEmpty(one))].slice(0, MOST_SHELVED);
  }

  /** Gives `build` whatever has a place in it again. */
  restore(build: Build): void {
    this.items = this.items
      .toReversed()
      .map((item) => this.restoreOne(item, build))
      .filter((item) => !isEmpty(item))
      .reverse();
  }

  /** Returns what is left of it. */
  private restoreOne(item: Shelved, build: Build): Shelved {
    const { carry, overwritten } = item;
    const { points, config, configured } = build;
    const [now, lines]: Words[] = [configuredIn(build), patchLines(config)];
    const isBack = ([key, value]: [string, string]): boolean =>
      overwritten ? now[key] === value : now[key] !== undefined;
    const states = Object.entries(carry.configured).some(isBack)
      ? carriedStates(carry, points)
      : undefined;
    if (states) {
      for (const [path, state] of states) points.context.store.put(path, state);
      // A value that the files have changed in the meantime takes effect, as at any reload.
      const [offers, before] = [new Offers(points.context), { ...now, ...carry.configured }];
      const given = before as Record<string, string>;
      configured.strips = applyOffers([...offers.ofStrips(points, config)].flat(), given);
      configured.patches = applyOffers([...offers.ofPatches(points, config)].flat(), given);
    }
    const used = new Set(states?.map(([, state]) => state));
    const left = {
      states: carry.states.filter(([, state]) => !used.has(state)),
      configured: pick(carry.configured, (key) => !states || now[key] === undefined),
      lines: pick(carry.lines, (id, line) => lines[id] !== line),
    };
    return { ...item, carry: { ...carry, ...left } };
  }
}
