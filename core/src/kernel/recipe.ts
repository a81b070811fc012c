import {
  formatAtoms,
  type Atom,
  type Layout,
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

const MOST_MESSAGES = 16384;

export function lineOf({ name, args }: Pick<PatchRequest, 'name' | 'args'>): string {
  return formatAtoms([name, ...args]);
}

/** Leaves out each message that a later one replaces. */
export function compact(messages: readonly SentMessage[]): SentMessage[] {
  const latest = new Map(messages.map((message) => [message.key, message]));
  return messages.filter((message) => latest.get(message.key) === message).slice(-MOST_MESSAGES);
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
