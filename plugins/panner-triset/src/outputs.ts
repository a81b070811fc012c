import { UserError, type Layout, type Speaker } from 'periphon/sdk';
import type { MapNode } from './map-file.js';

/** Below hearing. The project's crossover would take the bass out of a subwoofer that a map feeds. */
const OPEN_HIGHPASS = 5;

/** The panner's outputs, and how the channels that a map names find them. */
export interface Outputs {
  /** What the host is told. */
  readonly declared: Layout | number;
  readonly count: number;
  readonly indexOf: (node: MapNode) => number;
}

function noSuchOutput({ name, output, origin }: MapNode, reason: string, fix: string): UserError {
  return new UserError(`"${name}" feeds output ${output}, but ${reason}`, fix, origin);
}

/** As many channels as the config expects, or else as the maps use. */
export function plainOutputs(nodes: readonly MapNode[], expected: number | undefined): Outputs {
  const count = expected ?? Math.max(...nodes.map(({ output }) => output));
  const beyond = nodes.find(({ output }) => output > count);
  if (beyond)
    throw noSuchOutput(
      beyond,
      `the panner has ${count}`,
      'Raise num_outputs, or choose another output.',
    );
  return { declared: count, count, indexOf: ({ output }) => output - 1 };
}

/** The layout's speakers, followed by those of its subwoofers and direct outputs that a map feeds. */
export function layoutOutputs(nodes: readonly MapNode[], layout: Layout): Outputs {
  const named = new Set(nodes.map(({ output }) => output));
  const isFed = ({ channel }: Speaker): boolean => named.has(channel);
  const fed = [...layout.subwoofers, ...layout.directOuts].filter(isFed);
  const speakers = [
    ...layout.speakers,
    ...fed.map((speaker) => ({ ...speaker, highpass: OPEN_HIGHPASS })),
  ];
  const indices = new Map(speakers.map(({ channel }, index) => [channel, index]));
  return {
    declared: {
      ...layout,
      speakers,
      subwoofers: layout.subwoofers.filter((speaker) => !isFed(speaker)),
      directOuts: layout.directOuts.filter((speaker) => !isFed(speaker)),
    },
    count: speakers.length,
    indexOf(node) {
      const index = indices.get(node.output);
      if (index !== undefined) return index;
      throw noSuchOutput(
        node,
        `the layout "${layout.name}" has no speaker on that channel`,
        'Add one to the layout, or choose another output.',
      );
    },
  };
}
