import type { Destination } from '../show/model.js';
import { fitted, MONO, rewired, type Feed, type Shape } from './feeds.js';
import type { Link } from './nodes.js';

/** Collects the links that lead to each bus of a project. */
export class Destinations {
  readonly panner: Link[] = [];
  /** The source or mix that each input of the panner carries. */
  readonly panned: number[] = [];
  readonly speakers: Link[] = [];
  readonly out: Link[] = [];
  readonly aux: Link[] = [];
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

  /** `place` is where the feed's position is kept. */
  add(feed: Feed, to: readonly Destination[], place: number): void {
    const onto = (channel: number): Link[] => rewired(fitted(feed, MONO).links, () => [channel]);
    for (const where of to) {
      if (where.bus === 'mix')
        join(this.mix(where.name), fitted(feed, this.shapeOfMix(where.name)).links);
      else if ('channel' in where) join(this[where.bus], onto(where.channel - 1));
      else if (where.bus === 'speakers') join(this.speakers, fitted(feed, this.speakerShape).links);
      else join(this.panner, onto(this.panned.push(place) - 1));
    }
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
