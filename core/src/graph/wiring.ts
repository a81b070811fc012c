import type { Atom, Layout } from '../sdk/index.js';
import type { InsertConfig, Sidechain } from '../show/model.js';
import type { ChainSpec } from './chain-spec.js';
import { channelOf, faded, fitted, MONO, outputsOf, rewired, whole, type Feed } from './feeds.js';
import { AUX_INPUT, type GraphNode, type Link } from './nodes.js';
import type { BuiltPatch, PatchBuilder } from './patch-builder.js';
import { auxStripId, insertSlots, mixId, sourceId, type InsertSlot } from './slots.js';

/** The node that holds a source as a side-chain hears it. */
export const tapId = (source: string): string => `${sourceId(source)}/tap`;

/** Adds patches to a graph, each after a feed. One that cannot be built passes its feed on. */
export class Wiring {
  readonly nodes: GraphNode[] = [];
  /** The side-chains that mixes can give, by name. */
  readonly mixFeeds = new Map<string, Feed>();

  /** `room` is the layout that sources are placed in. */
  constructor(
    private readonly spec: ChainSpec,
    private readonly builder: PatchBuilder,
    private readonly room?: Layout,
  ) {}

  patch(
    { id, index, built }: BuiltPatch,
    { links, width }: Feed,
    places: readonly number[] = [],
    sidechain?: Link,
  ): Feed {
    const { kind, latency, rings, handsOnState } = built;
    this.nodes.push({
      kind: 'patch',
      id,
      index,
      places,
      inputs: links,
      width,
      sidechain,
      latency,
      rings,
      handsOnState,
      followsLevel: kind === 'signal' && !rings,
    });
    return outputsOf(id, built);
  }

  /** `place` is the source that they are on. Whatever they do inside, they keep the feed's shape. */
  async inserts(
    owner: string,
    inserts: readonly InsertConfig[],
    feed: Feed,
    place?: number,
  ): Promise<Feed> {
    let end = feed;
    for (const slot of insertSlots(owner, inserts)) end = await this.insert(slot, end, place);
    return end;
  }

  /** The strip patch on each channel of the aux bus, with all of them as its side-chain. */
  async auxStrips({ width, links }: Feed): Promise<Link[]> {
    const { name, plugin } = this.spec.strip;
    const { origin } = this.spec.rig.aux ?? this.spec.rig.project;
    const spec = { patch: { name, args: [], origin, messages: [] }, plugin };
    this.nodes.push({ kind: 'sum', id: AUX_INPUT, inputs: links, width });
    const [sidechain] = whole(AUX_INPUT, { width }).links;
    const outputs: Link[] = [];
    for (let aux = 0; aux < width; aux++) {
      const request = { role: 'transform', inputs: 1, outputs: 1 } as const;
      const patch = await this.builder.build(auxStripId(aux), spec, request);
      if (!patch) break;
      // Most strips are idle, and must not make a limiter further on hear only part of a handover.
      const brief = { ...patch, built: { ...patch.built, handsOnState: true } };
      const feed = this.patch(brief, channelOf(AUX_INPUT, aux), [], sidechain);
      outputs.push(...rewired(feed.links, () => [aux]));
    }
    return outputs;
  }

  /** The crossover, trims and delays of the feed's layout, as far as it needs any. */
  async tuning(owner: string, feed: Feed): Promise<Feed> {
    const { layout } = feed;
    if (!layout) return feed;
    const { align, crossover, bass } = this.spec.rig.panner ?? {};
    const { speakers, subwoofers, directOuts } = layout;
    const splits = crossover !== undefined && subwoofers.length > 0;
    const words = Object.entries({ ...align, subwoofers: splits }).flatMap(([word, on]) =>
      on ? word : [],
    );
    const trimmed = [...speakers, ...subwoofers, ...directOuts].some(
      ({ trim, delay }) => trim !== 0 || delay !== 0,
    );
    const mode = bass?.value === 'nearest' ? [bass.value] : [];
    const split = splits
      ? await this.duty(owner, 'crossover', [crossover.value, ...mode], feed)
      : feed;
    return trimmed || align?.delay || align?.level
      ? this.duty(owner, 'alignment', words, split)
      : split;
  }

  private async duty(
    owner: string,
    duty: 'crossover' | 'alignment',
    args: readonly Atom[],
    feed: Feed,
  ): Promise<Feed> {
    const { name, plugin } = this.spec.tuning[duty];
    const { width, layout } = feed;
    const origin = (this.spec.rig.panner ?? this.spec.rig.project).origin;
    const spec = { patch: { name, args, origin, messages: [] }, plugin };
    const patch = await this.builder.build(`${owner}/${duty}`, spec, {
      role: 'transform',
      inputs: width,
      outputs: width,
      layout,
    });
    return patch ? { ...this.patch(patch, feed), layout } : feed;
  }

  private async insert({ id, sidechain }: InsertSlot, feed: Feed, place?: number): Promise<Feed> {
    const { width, layout } = feed;
    const spec = this.spec.patches[id];
    const insert = {
      speakers: layout !== undefined,
      sidechain: sidechain !== undefined,
      ofSource: place !== undefined,
    };
    const patch =
      spec &&
      (await this.builder.build(id, spec, {
        role: 'transform',
        inputs: width,
        outputs: width,
        layout: insert.ofSource ? this.room : layout,
        insert,
      }));
    if (!patch) return feed;
    const { built, report, index } = patch;
    if (report.outputs !== width && report.outputs !== 1) {
      this.builder.problems.error(
        `${report.name} has ${report.outputs} outputs, but this insert is on ${width === 1 ? 'one channel' : `${width} channels`}`,
        'An insert keeps the number of channels. Put it on a mix that goes to the speakers, or in a Transform section.',
        spec.patch.origin,
      );
      return feed;
    }
    const input = fitted(feed, built.inputs === 1 ? MONO : feed);
    const output = this.patch(
      patch,
      input,
      place === undefined ? [] : [place],
      sidechain && this.keyOf(sidechain),
    );
    const inputs = [
      ...faded(fitted(output, feed).links, { kind: 'wet', index }),
      ...faded(feed.links, { kind: 'dry', index }),
    ];
    this.nodes.push({ kind: 'sum', id: `${id}/bypass`, inputs, width });
    return whole(`${id}/bypass`, feed);
  }

  private keyOf({ kind, name }: Sidechain): Link {
    const feed = kind === 'mix' ? this.mixFeeds.get(name) : channelOf(tapId(name), 0);
    return (feed ?? whole(mixId(name), MONO)).links[0];
  }
}
