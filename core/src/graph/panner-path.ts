import type { Layout } from '../sdk/index.js';
import type { PannerConfig, PathConfig } from '../show/model.js';
import type { ChainSpec } from './chain-spec.js';
import { checkCount, resolveChannels, widthOf } from './channels.js';
import { outputsOf, type Feed, type Shape } from './feeds.js';
import type { Link } from './nodes.js';
import type { BuiltPatch, PatchBuilder } from './patch-builder.js';
import type { Wiring } from './wiring.js';

/** A path's transform, if it has one, and where the path's channels end up. */
export interface PathEnd {
  readonly transform?: BuiltPatch;
  readonly channels: readonly number[];
  readonly layout?: Layout;
}

export interface PannerPath extends PathEnd {
  readonly panner: BuiltPatch;
  /** What a mix that goes to the speakers has. */
  readonly speakers: Shape;
  /** The transform turns the speakers into something else, as for headphones. */
  readonly leavesSpeakers: boolean;
}

export async function buildPathEnd(
  spec: ChainSpec,
  builder: PatchBuilder,
  id: string,
  config: PathConfig,
  arriving: { outputs: number; layout?: Layout },
): Promise<PathEnd> {
  const { problems } = builder;
  const end = (last: typeof arriving, transform?: BuiltPatch): PathEnd => ({
    transform,
    channels: resolveChannels(config, last, spec.format.outputs, problems),
    layout: last.layout,
  });
  if (!config.transform) return end(arriving);
  const { numOutputs, patch } = config.transform;
  const [inputs, outputs] = [
    widthOf(arriving),
    numOutputs?.value ?? config.outputChannels?.value.length,
  ];
  const planned = spec.patches[id];
  const transform =
    planned &&
    (await builder.build(id, planned, {
      role: 'transform',
      inputs,
      outputs,
      layout: arriving.layout,
    }));
  if (!transform) return { channels: [] };
  const { built } = transform;
  checkCount(patch.name, built, numOutputs, problems);
  // A transform that keeps the channel count is taken to keep the speakers.
  return end(!built.layout && built.outputs === inputs && inputs > 2 ? arriving : built, transform);
}

/** Builds the panner and its transform, which between them say what the speakers are. */
export async function buildPannerPath(
  spec: ChainSpec,
  builder: PatchBuilder,
  config: PannerConfig,
  sources: number,
): Promise<PannerPath | undefined> {
  const outputs =
    config.numOutputs?.value ??
    (config.transform ? undefined : config.outputChannels?.value.length);
  const planned = spec.patches.panner;
  const panner =
    planned &&
    (await builder.build('panner', planned, { role: 'panner', inputs: 1, outputs, sources }));
  if (!panner) return undefined;
  checkCount(planned.patch.name, panner.built, config.numOutputs, builder.problems);
  const end = await buildPathEnd(spec, builder, 'panner/transform', config, panner.built);
  if (config.crossover && end.layout?.subwoofers.length === 0) {
    builder.problems.warn(
      'the crossover does nothing, because the layout has no subwoofer',
      'Give a speaker `role: subwoofer`.',
      config.crossover.origin,
    );
  }
  const last = end.transform?.built;
  const keepsEach = last?.kind === 'signal' && last.parallel;
  const leavesSpeakers =
    last !== undefined && !end.layout && !keepsEach && panner.built.layout !== undefined;
  const { width, layout } = outputsOf(
    '',
    last && (last.layout || !panner.built.layout) ? last : panner.built,
  );
  return { ...end, panner, speakers: { width, layout }, leavesSpeakers };
}

/** `mixes` lead to the speakers. They pass neither the panner nor its inserts, but are tuned. */
export async function wirePannerPath(
  wiring: Wiring,
  path: PannerPath,
  config: PannerConfig,
  panned: Feed,
  mixes: readonly Link[],
): Promise<Feed> {
  const { transform, speakers } = path;
  const withMixes = (feed: Feed): Feed => ({ ...feed, links: [...feed.links, ...mixes] });
  const inserts = (feed: Feed): Promise<Feed> => wiring.inserts('panner', config.inserts, feed);
  if (transform && path.leavesSpeakers)
    return inserts(wiring.patch(transform, await wiring.tuning('panner', withMixes(panned))));
  // A transform with plain outputs, such as a matrix, may move a speaker's feed to another channel,
  // so it gets the feeds tuned. Inserts cannot come before that, so with them the tuning goes last.
  if (transform && !transform.built.layout && config.inserts.length === 0) {
    const end = wiring.patch(transform, await wiring.tuning('panner', panned));
    const tuned =
      mixes.length > 0 ? await wiring.tuning('speakers', { ...speakers, links: mixes }) : undefined;
    return { ...end, links: [...end.links, ...(tuned?.links ?? [])] };
  }
  const end = transform ? { ...wiring.patch(transform, panned), ...speakers } : panned;
  return wiring.tuning('panner', withMixes(await inserts(end)));
}
