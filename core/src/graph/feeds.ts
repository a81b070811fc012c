import type { Layout } from '../sdk/index.js';
import type { Link } from './nodes.js';

/** How many channels a signal has. With a layout they are its channels, gaps and subwoofers included. */
export interface Shape {
  readonly width: number;
  readonly layout?: Layout;
}

/** A signal at some point of a path. */
export interface Feed extends Shape {
  readonly links: readonly Link[];
}

export const MONO: Shape = { width: 1 };

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The channels that panned sound goes to. */
function speakersOf({ width, layout }: Shape): number[] {
  return layout?.speakers.map(({ channel }) => channel - 1) ?? upTo(width);
}

export function whole(from: string, { width, layout }: Shape): Feed {
  return { width, layout, links: [{ from, wires: upTo(width).map((c) => [c, c]) }] };
}

export function channelOf(from: string, channel: number): Feed {
  return { width: 1, links: [{ from, wires: [[channel, 0]] }] };
}

/** A patch's outputs. Speakers are put on their channels. */
export function outputsOf(
  from: string,
  { outputs, layout }: { outputs: number; layout?: Layout },
): Feed {
  const shape = { width: layout?.channels ?? outputs, layout };
  return {
    ...shape,
    links: [{ from, wires: speakersOf(shape).map((channel, i) => [i, channel]) }],
  };
}

/** The links, with each channel moved to those that `moves` gives. */
export function rewired(
  links: readonly Link[],
  moves: (channel: number) => readonly number[],
  gain = 1,
): Link[] {
  return links.map((link) => ({
    ...link,
    wires: link.wires.flatMap(([from, to]) => moves(to).map((next) => [from, next] as const)),
    gain: (link.gain ?? 1) * gain,
  }));
}

/**
 * Makes a feed fit a shape, where one of the two is mono. One channel is spread over the speakers
 * at equal power, and a sum of the speakers gives it back at its own level.
 */
export function fitted({ links, ...from }: Feed, shape: Shape): Feed {
  if (from.width === shape.width) return { ...shape, links };
  const speakers = speakersOf(shape.width === 1 ? from : shape);
  const moves = shape.width === 1 ? [0] : speakers;
  return { ...shape, links: rewired(links, () => moves, 1 / Math.sqrt(speakers.length)) };
}

export function faded(links: readonly Link[], fader: Link['fader']): Link[] {
  return links.map((link) => ({ ...link, fader }));
}
