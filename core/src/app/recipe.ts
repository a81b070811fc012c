import { sizeOfAtoms } from '../control/message-size.js';
import { STAGES } from '../engine/commands.js';
import {
  formatAtoms,
  type Atom,
  type Layout,
  type Origin,
  type PatchRequest,
  type StageName,
} from '../sdk/index.js';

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
  readonly messages: Readonly<Partial<Record<StageName, readonly SentMessage[]>>>;
}

export const AS_CONFIGURED: Recipe = { messages: {} };

/** For each stage. Beyond these, the oldest are not replayed. */
const MOST_MESSAGES = 16384;
const MOST_BYTES = 8 * 2 ** 20;

let messagesSent = 0;

export function sentMessage(atoms: readonly Atom[], keyLength = atoms.length): SentMessage {
  return { id: ++messagesSent, atoms, key: formatAtoms(atoms.slice(0, keyLength)) };
}

/** Stands where a `msg =` line has its file and line. */
export function originOfSent(base: string, stage: StageName, { atoms }: SentMessage): Origin {
  return { file: `${base}/${stage}/msg ${formatAtoms(atoms)}` };
}

export function lineOf({ name, args }: Pick<PatchRequest, 'name' | 'args'>): string {
  return formatAtoms([name, ...args]);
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
  change: (messages: readonly SentMessage[], stage: StageName) => SentMessage[],
): Recipe {
  return STAGES.reduce(
    (all, stage) => withMessages(all, stage, change(all.messages[stage] ?? [], stage)),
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
  drop: (sent: SentMessage, stage: StageName) => boolean,
): Recipe {
  return mapMessages(recipe, (messages, stage) => messages.filter((sent) => !drop(sent, stage)));
}

export function withMessage(recipe: Recipe, stage: StageName, sent: SentMessage): Recipe {
  return withMessages(recipe, stage, [...(recipe.messages[stage] ?? []), sent]);
}

export function withMessages(
  recipe: Recipe,
  stage: StageName,
  messages: readonly SentMessage[],
): Recipe {
  return { ...recipe, messages: { ...recipe.messages, [stage]: messages } };
}

export function withPanner(recipe: Recipe, panner: PannerChoice | undefined): Recipe {
  return withMessages({ ...recipe, panner }, 'panner', []);
}
