import type { Frames } from '../sdk/index.js';
import type { MixConfig, PathConfig } from '../show/model.js';
import type { ChainReport, ChainSpec, SourceSpec } from './chain-spec.js';
import { resolveChannels } from './channels.js';
import { Destinations } from './destinations.js';
import { channelOf, faded, fitted, MONO, rewired, whole, type Feed, type Shape } from './feeds.js';
import { compensateLatency } from './latency.js';
import { FADERS, inRunningOrder, OUTPUT, SENDS, SOURCES, type Link } from './nodes.js';
import { wireOwnPanners } from './own-panners.js';
import { buildPannerPath, buildPathEnd, wirePannerPath } from './panner-path.js';
import type { PatchBuilder } from './patch-builder.js';
import { MOST_PLACES } from './place-lanes.js';
import { markShares, type SharedGraph } from './share.js';
import { insertsOf, mixId, ownPannerId, sourceId } from './slots.js';
import { channelsOf, layOutWideSources, type WideLayout } from './wide-sources.js';
import { tapId, Wiring } from './wiring.js';

export interface Graph extends SharedGraph {
  readonly latency: Frames;
  readonly wide: WideLayout;
}

type Paths = Pick<
  ChainReport,
  'outChannels' | 'pannerChannels' | 'auxChannels' | 'layout' | 'radius'
>;
type Sources = readonly (SourceSpec | undefined)[];

/** A script's sources and the empty seats have no spec. */
const TO_PANNER = [{ bus: 'panner' }] as const;

/** How many channels the Project or the Aux section takes. */
export function channelsInto(path?: PathConfig): number {
  return path?.numOutputs?.value ?? path?.outputChannels?.value.length ?? 0;
}

/** From the sources, through their inserts, to their faders, sends and crosspoints. */
async function wireSources(
  spec: ChainSpec,
  wiring: Wiring,
  sources: Sources,
  wide: WideLayout,
): Promise<void> {
  const known = sources.filter((source) => source !== undefined);
  const keys = insertsOf({ ...spec, sources: known }).flatMap(({ sidechain }) =>
    sidechain?.kind === 'source' ? sidechain.name : [],
  );
  const plain: [number, number][] = [];
  const inserted: Link[] = [];
  for (const [s, source] of sources.entries()) {
    const { name = '', inserts = [] } = source ?? {};
    const { channels = [s], image } = wide.sources.get(s) ?? {};
    const feed = channelsOf(SOURCES, channels);
    const { links } = await wiring.inserts(sourceId(name), inserts, feed, s);
    if (keys.includes(name)) {
      const gains = image && source?.stream && source.stream.channels > 1 ? image.fold : [1];
      const inputs = gains.flatMap((gain, c) =>
        rewired(links, (one) => (one === c ? [0] : []), gain),
      );
      wiring.nodes.push({ kind: 'sum', id: tapId(name), inputs, width: 1 });
    }
    if (inserts.length > 0) inserted.push(...rewired(links, (c) => [channels[c]]));
    else plain.push(...channels.map((channel): [number, number] => [channel, channel]));
  }
  const width = sources.length;
  const inputs = [{ from: SOURCES, wires: plain }, ...inserted].filter(
    ({ wires }) => wires.length > 0,
  );
  const levelled = [{ from: FADERS, wires: [] }];
  wiring.nodes.push(
    { kind: 'sources', id: SOURCES, inputs: [], width: 0 },
    { kind: 'faders', id: FADERS, inputs, width, after: [SOURCES, ...keys.map(tapId)] },
    { kind: 'sends', id: SENDS, inputs: levelled, width: 0 },
    { kind: 'crosspoints', id: 'crosspoints', inputs: levelled, width: 0 },
  );
}

/** A mix has the speakers' channels if it leads to them, and is otherwise mono. */
function shapeOfMix(mixes: readonly MixConfig[], speakers: Shape): (name: string) => Shape {
  const wide = new Set<string>();
  for (let before = -1; before < wide.size;) {
    before = wide.size;
    for (const { name, to } of mixes)
      if (
        to.some(
          (where) => where.bus === 'speakers' || (where.bus === 'mix' && wide.has(where.name)),
        )
      )
        wide.add(name);
  }
  return (name) => (wide.has(name) ? speakers : MONO);
}

/** Seats come last, so that a panner can stop at the last one that has been taken. */
function route(
  { mixes, seats }: ChainSpec,
  wiring: Wiring,
  to: Destinations,
  shapeOf: (name: string) => Shape,
  sources: Sources,
  wide: WideLayout,
): void {
  const routeSource = (s: number): void => {
    const [{ name = '', to: route = TO_PANNER } = {}, image] = [sources[s], wide.sources.get(s)];
    const panner = sources[s]?.panner ? to.ownPanner(ownPannerId(name)) : to.panner;
    if (image) to.addWide(image, route, sourceId(name), panner);
    else to.add(channelOf(FADERS, s), route, s, panner);
  };
  const [numbers, firstSeat] = [[...sources.keys()], sources.length - seats.length];
  numbers.slice(0, firstSeat).forEach(routeSource);
  mixes.forEach((mix, m) => {
    const feed = whole(mixId(mix.name), shapeOf(mix.name));
    wiring.mixFeeds.set(mix.name, feed);
    // Mixes' positions are kept after the sources'.
    to.add(feed, mix.to, sources.length + m);
  });
  numbers.slice(firstSeat).forEach(routeSource);
  wiring.nodes.push(...to.nodes);
}

async function wireMixes(
  { mixes }: ChainSpec,
  wiring: Wiring,
  to: Destinations,
  shapeOf: (name: string) => Shape,
): Promise<void> {
  for (const [index, { name, inserts }] of mixes.entries()) {
    const [id, shape] = [mixId(name), shapeOf(name)];
    const { width } = shape;
    const inputs = [...fitted(channelOf(SENDS, index), shape).links, ...to.mix(name)];
    wiring.nodes.push({ kind: 'sum', id: `${id}/input`, inputs, width });
    const { links } = await wiring.inserts(id, inserts, whole(`${id}/input`, shape));
    wiring.nodes.push({
      kind: 'sum',
      id,
      inputs: faded(links, { kind: 'mix', index }),
      width,
      meter: index,
    });
  }
}

/**
 * Turns a project into nodes, in the order that they run. Only an instance knows its channels and
 * its latency, so the patches are built on the way; what goes wrong is in `builder.problems`.
 */
export async function compile(
  spec: ChainSpec,
  builder: PatchBuilder,
  sources: Sources,
): Promise<{ graph: Graph; paths: Paths }> {
  const { rig, format, mixes } = spec;
  const wide = layOutWideSources(spec, sources);
  if (wide.places > MOST_PLACES)
    builder.problems.error(
      `the project has too many channels to place: ${wide.places}`,
      `The limit is ${MOST_PLACES}, in which a B-format file counts for 20 to 140.`,
    );
  const panned = [...sources, ...mixes].flatMap((one, s) =>
    (one?.to ?? TO_PANNER).some(({ bus }) => bus === 'panner') && !sources.at(s)?.panner
      ? (wide.sources.get(s)?.places ?? s)
      : [],
  );
  const path = rig.panner && (await buildPannerPath(spec, builder, rig.panner, panned.length));
  const room = spec.layout ?? path?.panner.built.layout;
  const wiring = new Wiring(spec, builder, room);
  const shapeOf = shapeOfMix(mixes, path?.speakers ?? MONO);
  const to = new Destinations(path?.speakers ?? MONO, shapeOf);

  await wireSources(spec, wiring, sources, wide);
  route(spec, wiring, to, shapeOf, sources, wide);
  await wireMixes(spec, wiring, to, shapeOf);

  const outputs = [...whole('crosspoints', { width: format.outputs }).links];
  const toOutputs = ({ links }: Feed, channels: readonly number[]): number =>
    outputs.push(...rewired(links, (c) => (channels[c] > 0 ? [channels[c] - 1] : [])));
  const arrivingAt = (bus: 'out' | 'aux', width: number): Link[] => {
    if (!spec.script) return to[bus];
    wiring.nodes.push({
      kind: 'script',
      id: `script/${bus}`,
      bus,
      inputs: [{ from: SOURCES, wires: [] }],
      width: 0,
    });
    return [...whole(`script/${bus}`, { width }).links, ...to[bus]];
  };

  const outs = channelsInto(rig.project);
  const outChannels =
    outs > 0
      ? resolveChannels(rig.project, { outputs: outs }, format.outputs, builder.problems)
      : [];
  if (outs > 0) {
    const feed = { width: outs, links: arrivingAt('out', outs) };
    toOutputs(await wiring.inserts('project', rig.project.inserts, feed), outChannels);
  }
  if (rig.panner && path) {
    const { links, places } = to.panner;
    const main = wiring.patch(path.panner, { width: places.length, links }, places);
    const own = await wireOwnPanners(spec, builder, wiring, path, to.ownPanners);
    const feed = { ...main, links: [...main.links, ...own.panner] };
    const speakers = [...to.speakers, ...own.speakers];
    toOutputs(await wirePannerPath(wiring, path, rig.panner, feed, speakers), path.channels);
  }
  const width = channelsInto(rig.aux);
  const aux =
    rig.aux && width > 0
      ? await buildPathEnd(spec, builder, 'aux/transform', rig.aux, { outputs: width })
      : undefined;
  if (rig.aux && aux) {
    const inputs = await wiring.auxStrips({ width, links: arrivingAt('aux', width) });
    wiring.nodes.push({ kind: 'aux', id: 'aux', inputs, width });
    const bus = whole('aux', { width });
    const end = await wiring.inserts(
      'aux',
      rig.aux.inserts,
      aux.transform ? wiring.patch(aux.transform, bus) : bus,
    );
    toOutputs(await wiring.tuning('aux', end), aux.channels);
  }
  wiring.nodes.push({ kind: 'output', id: OUTPUT, inputs: outputs, width: format.outputs });

  const { nodes, latency } = compensateLatency(inRunningOrder(wiring.nodes));
  return {
    graph: { ...markShares(nodes), latency, wide },
    paths: {
      outChannels,
      pannerChannels: path?.channels ?? [],
      auxChannels: aux?.channels ?? [],
      layout: path?.layout,
      radius: room?.radius ?? 1,
    },
  };
}
