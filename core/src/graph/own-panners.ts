import type { Layout } from '../sdk/index.js';
import { plural } from '../show/values.js';
import type { ChainSpec } from './chain-spec.js';
import type { PannerInputs } from './destinations.js';
import { outputsOf } from './feeds.js';
import type { Link } from './nodes.js';
import type { PannerPath } from './panner-path.js';
import type { PatchBuilder } from './patch-builder.js';
import type { Wiring } from './wiring.js';

/** What the sources' own panners add to the project's panner's outputs, and to its speakers. */
export interface OwnFeeds {
  readonly panner: Link[];
  readonly speakers: Link[];
}

/** The config's layout as it was written: a triset map counts subwoofers among its speakers. */
function layoutFor(
  { layout: named }: ChainSpec,
  { panner, speakers }: PannerPath,
): Layout | undefined {
  const layout = panner.built.layout ?? speakers.layout;
  return layout?.name === named?.name ? named : layout;
}

/** Builds a panner for each of `inputs`, which are by node id. */
export async function wireOwnPanners(
  spec: ChainSpec,
  builder: PatchBuilder,
  wiring: Wiring,
  path: PannerPath,
  inputs: ReadonlyMap<string, PannerInputs>,
): Promise<OwnFeeds> {
  const feeds: OwnFeeds = { panner: [], speakers: [] };
  const [main, layout] = [outputsOf('', path.panner.built), layoutFor(spec, path)];
  // The project's panner may encode, and leave the speakers to its transform.
  const isDecoded = !main.layout && layout !== undefined;
  for (const [id, { links, places }] of inputs) {
    const planned = spec.patches[id];
    const outputs = isDecoded ? path.speakers.width : main.width;
    const request = { role: 'panner', inputs: 1, outputs, layout, sources: places.length } as const;
    const patch = planned && (await builder.build(id, planned, request));
    if (!patch) continue;
    const feed = wiring.patch(patch, { width: places.length, links }, places);
    const skipsTransform = isDecoded && feed.layout !== undefined;
    const { width } = skipsTransform ? path.speakers : main;
    if (feed.width === width) feeds[skipsTransform ? 'speakers' : 'panner'].push(...feed.links);
    else
      builder.problems.error(
        `${patch.report.name} has ${plural(feed.width, 'output')}, but the project's panner has ${width}`,
        "A source's own panner plays on the project's speakers. Leave out its number of outputs.",
        planned.patch.origin,
      );
  }
  return feeds;
}
