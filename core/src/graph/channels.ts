import type { PathConfig } from '../show/model.js';
import type { Problems } from '../sdk/problems.js';
import type { Layout, Located } from '../sdk/index.js';

interface Outputs {
  readonly outputs: number;
  readonly layout?: Layout;
}

/** How many channels leave a patch, once its speakers are on their own. */
export function widthOf({ outputs, layout }: Outputs): number {
  return layout?.channels ?? outputs;
}

/** The channels that have something on them, ascending. */
function usedChannels({ speakers, subwoofers, directOuts }: Layout): number[] {
  return [...speakers, ...subwoofers, ...directOuts]
    .map(({ channel }) => channel)
    .sort((a, b) => a - b);
}

export function checkCount(
  patch: string,
  made: Outputs,
  stated: Located<number> | undefined,
  problems: Problems,
): void {
  const counts = [widthOf(made), made.outputs, made.layout && usedChannels(made.layout).length];
  if (!stated || counts.includes(stated.value)) return;
  problems.error(
    `num_outputs is ${stated.value}, but ${patch} has ${widthOf(made)} outputs`,
    `Write num_outputs = ${widthOf(made)}, or change the patch's arguments or its layout.`,
    stated.origin,
  );
}

/** The system output of each channel at the end of a path; 0 for a gap in a layout. */
export function resolveChannels(
  path: PathConfig,
  last: Outputs,
  systemOutputs: number,
  problems: Problems,
): number[] {
  const width = widthOf(last);
  const all = Array.from({ length: width }, (_, c) => c + 1);
  const listed = path.outputChannels;
  if (!listed) {
    if (width <= systemOutputs) return all;
    problems.error(
      `this section needs ${width} outputs, but the show has ${systemOutputs}`,
      `Write Outputs = 1-${width} in the show's config, or use fewer speakers.`,
      path.origin,
    );
    return [];
  }
  if (listed.value.length === width) return [...listed.value];
  // A list may leave out a layout's gaps.
  const used = last.layout ? usedChannels(last.layout) : [];
  if (listed.value.length === used.length)
    return all.map((channel) => listed.value[used.indexOf(channel)] ?? 0);
  problems.error(
    `output_channels lists ${listed.value.length} channels, but ${width} arrive from the ${path.transform ? 'transform' : 'patch'}`,
    `List ${width} system outputs, or change the patch's arguments or its layout.`,
    listed.origin,
  );
  return [];
}
