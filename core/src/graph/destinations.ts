import type { Destination } from '../show/model.js';
import { channelOf, fitted, MONO, rewired, type Feed, type Shape } from './feeds.js';
import { FADERS, type GraphNode, type Link } from './nodes.js';
import { channelsOf, type WideSource } from './wide-sources.js';

/** What leads to a panner, and the position that each of its inputs has. */
export interface PannerInputs {
  readonly links: Link[];
  readonly places: number[];
}

/** Collects the links that lead to each bus of a project. */
export class Destinations {
  readonly panner: PannerInputs = { links: [], places: [] };
  /** By the id of a source's own panner. */
  readonly ownPanners = new Map<string, PannerInputs>();
  readonly speakers: Link[] = [];
  readonly out: Link[] = [];
  readonly aux: Link[] = [];
  /** What the sources need on their way. */
  readonly nodes: GraphNode[] = [];
  private readonly mixes = new Map<string, Link[]>();

  constructor(
    private readonly speakerShape: Shape,
    private readonly shapeOfMix: (name: string) => Shape,
  ) {}

  mix(name: string): Link[] {
    const links = this.mixes.get(name) ?? [];
    this.mixes.set(name, links);
    return links;
  }

  ownPanner(id: string): PannerInputs {
    const inputs = { links: [], places: [] };
    this.ownPanners.set(id, inputs);
    return inputs;
  }

  /** `place` is where the feed's position is kept. */
  add(feed: Feed, to: readonly Destination[], place: number, panner = this.panner): void {
    const onto = (channel: number): Link[] => rewired(fitted(feed, MONO).links, () => [channel]);
    for (const where of to) {
      if (where.bus === 'mix')
        join(this.mix(where.name), fitted(feed, this.shapeOfMix(where.name)).links);
      else if ('channel' in where) join(this[where.bus], onto(where.channel - 1));
      else if (where.bus === 'speakers') join(this.speakers, fitted(feed, this.speakerShape).links);
      else join(panner.links, onto(panner.places.push(place) - 1));
    }
  }

  /** Where there is a channel for each of its own, it keeps them. Elsewhere it is folded to one. */
  addWide(wide: WideSource, to: readonly Destination[], id: string, panner = this.panner): void {
    const { source, image, channels, fold } = wide;
    for (const where of to) {
      if (where.bus === 'panner') this.pan(wide, id, panner);
      else if ('channel' in where) {
        const onBus = to.filter(({ bus }) => bus === where.bus);
        const channel = onBus.length === channels.length ? channels[onBus.indexOf(where)] : fold;
        this.add(channelOf(FADERS, channel), [where], source);
      } else {
        const shape = where.bus === 'mix' ? this.shapeOfMix(where.name) : this.speakerShape;
        const speakers = shape.layout?.speakers.map(({ channel }) => channel - 1);
        const each = shape.width === channels.length ? [...channels.keys()] : speakers;
        const keeps = image.kind !== 'field' && each?.length === channels.length;
        const links = keeps && rewired(channelsOf(FADERS, channels).links, (c) => [each[c]]);
        this.add(links ? { ...shape, links } : channelOf(FADERS, fold), [where], source);
      }
    }
  }

  private pan(
    { source, image, channels, places }: WideSource,
    id: string,
    panner: PannerInputs,
  ): void {
    const { matrix, points } = image;
    const field = `${id}/field`;
    const { links: inputs, width } = channelsOf(FADERS, channels);
    if (matrix) this.nodes.push({ kind: 'field', id: field, source, matrix, inputs, width });
    const subs = this.speakerShape.layout?.subwoofers.map(({ channel }) => channel - 1) ?? [];
    points.forEach(({ channel, lfe }, p) => {
      const feed = matrix ? channelOf(field, channel) : channelOf(FADERS, channels[channel]);
      // Subwoofers add coherently, so they share it in equal parts.
      if (lfe && subs.length > 0)
        join(
          this.speakers,
          rewired(feed.links, () => subs, 1 / subs.length),
        );
      else this.add(feed, [{ bus: 'panner' }], places[p], panner);
    });
  }
}

/** Sources that follow each other share one link, so that a kernel adds them all in one call. */
function join(links: Link[], more: readonly Link[]): void {
  for (const link of more) {
    const last = links.at(-1);
    if (last?.from === link.from && last.gain === link.gain)
      (last.wires as Link['wires'][number][]).push(...link.wires);
    else links.push({ ...link, wires: [...link.wires] });
  }
}
