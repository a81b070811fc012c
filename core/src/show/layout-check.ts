import { expectNumber, LIMITS, UserError } from '../sdk/index.js';
import type { LayoutDescription, NumberRule, Origin, SpeakerDescription } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';

export const SPEAKER_ROLES = ['speaker', 'subwoofer', 'direct', 'imaginary'] as const;

const CHANNEL: NumberRule = { min: 1, max: LIMITS.channels, integer: true };

const RULES = {
  azimuth: {},
  elevation: { min: -180, max: 180 },
  distance: { min: 0, max: 1000 },
  trim: { min: -Infinity, max: 24 },
  delay: { min: 0, max: 1000 },
  highpass: { min: 10, max: 1000 },
  facing: {},
  downmix: { min: 0, max: 10 },
} satisfies Partial<Record<keyof SpeakerDescription, NumberRule>>;

/** Metres. A speaker that is nearer the listener has no direction. */
const NEAREST = 0.001;

const MOST_PROBLEMS = 20;

interface Entry {
  readonly speaker: SpeakerDescription;
  readonly label: string;
  readonly channel: number | undefined;
  readonly origin: Origin;
}

/** As errors name a speaker: by its place in the file, from 0, and its name if it has one. */
export function speakerLabel(index: number, name?: string): string {
  return `speaker ${index + 1}${name ? ` ("${name}")` : ''}`;
}

const isPanned = ({ role = 'speaker' }: SpeakerDescription): boolean => role === 'speaker';

const elsewhere = ({ label, origin }: Entry): string =>
  origin.line === undefined ? label : `${label} on line ${origin.line}`;

function checkValues({ speaker, label, channel }: Entry): void {
  if (!SPEAKER_ROLES.includes(speaker.role ?? 'speaker')) {
    throw new UserError(
      `${label} cannot have the role "${speaker.role}"`,
      `Use one of: ${SPEAKER_ROLES.join(', ')}.`,
    );
  }
  if (channel === 0) {
    throw new UserError(
      `${label} is on channel 0`,
      'Channels count from 1. If this file counts from 0, add 1 to every channel.',
    );
  }
  if (channel !== undefined) expectNumber(channel, `the channel of ${label}`, CHANNEL);
  for (const key of Object.keys(RULES) as (keyof typeof RULES)[]) {
    if (key !== 'azimuth' && speaker[key] === undefined) continue;
    expectNumber(speaker[key], `the ${key} of ${label}`, RULES[key]);
  }
  if (isPanned(speaker) && (speaker.distance ?? 1) < NEAREST) {
    throw new UserError(
      `${label} stands where the listener is, so it has no direction`,
      'Measure positions from the middle of the audience, or make this one a direct out.',
    );
  }
}

/** A speaker with no distance stands on the ring of the others, where alignment leaves it alone. */
function fillDistances(entries: readonly Entry[]): Entry[] {
  const known = entries.flatMap(({ speaker }) => (isPanned(speaker) && speaker.distance) || []);
  const ring = known.reduce((sum, distance) => sum + distance, 0) / known.length || 1;
  return entries.map((entry) =>
    (entry.speaker.distance ?? 0) < NEAREST
      ? { ...entry, speaker: { ...entry.speaker, distance: ring } }
      : entry,
  );
}

function checkChannels(entries: readonly Entry[], problems: Problems): void {
  const owners = new Map<number, Entry>();
  for (const entry of entries) {
    if (entry.channel === undefined) continue;
    const owner = owners.get(entry.channel);
    if (!owner) {
      owners.set(entry.channel, entry);
      continue;
    }
    const implied = [entry, owner].some(({ speaker }) => speaker.channel === undefined);
    problems.error(
      `duplicate channel ${entry.channel}: ${entry.label} shares it with ${elsewhere(owner)}`,
      `Give each speaker a channel of its own.${implied ? ' One with none takes its place in the list.' : ''}`,
      entry.origin,
    );
  }
}

function checkDecoder({ decoder }: LayoutDescription, entries: readonly Entry[]): void {
  if (!decoder) return;
  const width = (decoder.order + 1) ** 2;
  const unfed = new Set(entries.map(({ channel }) => channel));
  decoder.rows.forEach(({ channel, gains }, i) => {
    if (!unfed.delete(channel)) {
      throw new UserError(
        `row ${i + 1} of the decoder feeds channel ${channel}, which has no speaker or has a row already`,
        'Make the decoder again for these speakers, or take it out of the file.',
      );
    }
    if (gains.length !== width || !gains.every(Number.isFinite)) {
      throw new UserError(
        `row ${i + 1} of the decoder is not ${width} numbers`,
        `A decoder of order ${decoder.order} has that many in every row.`,
      );
    }
  });
}

function throwFirstOf(problems: Problems, origin: Origin): void {
  const more = problems.errors.splice(MOST_PROBLEMS).length;
  if (more > 0) problems.error(`and ${more} more`, undefined, origin);
  problems.throwIfAny();
}

export function expectFewSpeakers(count: number, origin: Origin): void {
  if (count <= LIMITS.channels) return;
  throw new UserError(
    `the layout has ${count} speakers`,
    `Keep to ${LIMITS.channels} at most.`,
    origin,
  );
}

/** The one validation behind every format. Returns the description with its distances filled in. */
export function checkLayout(description: LayoutDescription, file: string): LayoutDescription {
  const { speakers, channels } = description;
  const whole = { file };
  if (!speakers.some(isPanned)) {
    throw new UserError(
      'the layout has no speakers to pan over',
      'List at least one that is not a subwoofer, a direct out or imaginary.',
      whole,
    );
  }
  expectFewSpeakers(speakers.length, whole);
  let place = 0;
  const written = speakers.map((speaker, i): Entry => {
    const real = speaker.role !== 'imaginary';
    if (real) place++;
    const channel = real ? (speaker.channel ?? place) : undefined;
    return {
      speaker,
      channel,
      label: speakerLabel(i, speaker.name),
      origin: speaker.origin ?? whole,
    };
  });

  const problems = new Problems();
  for (const entry of written) problems.attempt(entry.origin, () => checkValues(entry));
  if (channels !== undefined) {
    problems.attempt(whole, () => expectNumber(channels, 'the number of channels', CHANNEL));
  }
  throwFirstOf(problems, whole);

  const entries = fillDistances(written);
  checkChannels(entries, problems);
  if (problems.errors.length === 0)
    problems.attempt(whole, () => checkDecoder(description, entries));
  throwFirstOf(problems, whole);
  return { ...description, speakers: entries.map(({ speaker }) => speaker) };
}
