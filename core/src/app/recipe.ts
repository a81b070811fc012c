import { sizeOfAtoms } from '../control/message-size.js';
import type { Atom, Layout, Origin, SourceDescription } from '../sdk/index.js';
import { formatAtoms } from '../sdk/index.js';

/** A panner that stands in for the config's. */
export interface PannerChoice {
  /** A `patch =` line. */
  readonly line: readonly Atom[];
  /** The speakers of the panner that it replaced. */
  readonly layout?: Layout;
  /** False for the config's own fallback. */
  readonly fromMessage: boolean;
}

export interface SentMessage {
  readonly id: number;
  readonly atoms: readonly Atom[];
  /** What it sets: a later message with the same key replaces it. */
  readonly key: string;
}

/** How a project differs from its files, because of what it was told at run time. Plain data. */
export interface Recipe {
  readonly configFile?: string;
  readonly panner?: PannerChoice;
  /** The sources that have joined. An empty seat is null. */
  readonly seats?: readonly (SourceDescription | null)[];
  /** By the id of a patch's node. */
  readonly messages: Readonly<Partial<Record<string, readonly SentMessage[]>>>;
}

export const AS_CONFIGURED: Recipe = { messages: {} };

/** For each patch. Beyond these, the oldest are not replayed. */
const MOST_MESSAGES = 16384;
const MOST_BYTES = 8 * 2 ** 20;

let messagesSent = 0;

export function sentMessage(atoms: readonly Atom[], keyLength = atoms.length): SentMessage {
  return { id: ++messagesSent, atoms, key: formatAtoms(atoms.slice(0, keyLength)) };
}

/** Stands where a `msg =` line has its file and line. */
export function originOfSent(base: string, patch: string, { atoms }: SentMessage): Origin {
  return { file: `${base}/${patch}/msg ${formatAtoms(atoms)}` };
}

/** Leaves out each message that a later one replaces. */
export function compact(messages: readonly SentMessage[]): SentMessage[] {
  const latest = new Map(messages.map((message) => [message.key, message]));
  const kept = messages
    .filter((message) => latest.get(message.key) === message)
    .slice(-MOST_MESSAGES);
  let bytes = 0;
  return kept.slice(
    kept.findLastIndex(({ atoms }) => (bytes += sizeOfAtoms(atoms)) > MOST_BYTES) + 1,
  );
}

function mapMessages(
  recipe: Recipe,
  change: (messages: readonly SentMessage[], patch: string) => SentMessage[],
): Recipe {
  return Object.keys(recipe.messages).reduce(
    (all, patch) => withMessages(all, patch, change(all.messages[patch] ?? [], patch)),
    recipe,
  );
}

export function compacted(recipe: Recipe): Recipe {
  return mapMessages(recipe, compact);
}

/** For a recipe from an earlier run, whose ids this run gives out again. */
export function renumbered(recipe: Recipe): Recipe {
  return mapMessages(recipe, (messages) =>
    messages.map((sent) => ({ ...sent, id: ++messagesSent })),
  );
}

export function withoutMessages(
  recipe: Recipe,
  drop: (sent: SentMessage, patch: string) => boolean,
): Recipe {
  return mapMessages(recipe, (messages, patch) => messages.filter((sent) => !drop(sent, patch)));
}

export function withMessage(recipe: Recipe, patch: string, sent: SentMessage): Recipe {
  return withMessages(recipe, patch, [...(recipe.messages[patch] ?? []), sent]);
}

export function withMessages(
  recipe: Recipe,
  patch: string,
  messages: readonly SentMessage[],
): Recipe {
  return { ...recipe, messages: { ...recipe.messages, [patch]: messages } };
}

export function withPanner(recipe: Recipe, panner: PannerChoice | undefined): Recipe {
  return withMessages({ ...recipe, panner }, 'panner', []);
}

/** Without what its patches were told. Its config file and the sources that have joined stay. */
export function asConfigured({ configFile, seats }: Recipe): Recipe {
  return { ...AS_CONFIGURED, configFile, seats };
}

export function hasSameMessages(a: Recipe, b: Recipe): boolean {
  const idsOf = ({ messages }: Recipe): string =>
    Object.values(messages)
      .flatMap((list) => compact(list ?? []).map(({ id }) => id))
      .join();
  return idsOf(a) === idsOf(b);
}
