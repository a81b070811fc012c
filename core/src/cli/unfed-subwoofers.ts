import type { Build } from '../app/build.js';
import type { PatchReport } from '../graph/chain-spec.js';
import { imageOf } from '../graph/image.js';
import type { Layout, Problem } from '../sdk/index.js';

/** Undefined where a transform mixes the speakers into channels of its own, and may feed anything. */
function layoutOf({ report: { patches } }: Build): Layout | undefined {
  const stage = (id: string): PatchReport | undefined => patches.find((patch) => patch.id === id);
  return (stage('panner/transform') ?? stage('panner'))?.layout;
}

function hasBass({ spec: { rig, sources } }: Build, { channels }: Layout): boolean {
  if (rig.panner?.crossover) return true;
  return sources.some(({ stream, to }) =>
    to.some(({ bus }) =>
      bus === 'panner'
        ? imageOf(stream)?.points.some(({ lfe }) => lfe)
        : (bus === 'speakers' || bus === 'mix') && stream?.channels === channels,
    ),
  );
}

/** The system outputs that a project can send sound to. */
function outputsFedBy(build: Build): number[] {
  const { outChannels, auxChannels, pannerChannels } = build.report;
  const layout = layoutOf(build);
  const panned =
    layout && !hasBass(build, layout)
      ? layout.speakers.map(({ channel }) => pannerChannels[channel - 1])
      : pannerChannels;
  return [...outChannels, ...auxChannels, ...panned];
}

/** A warning for each project whose layout has subwoofers on outputs that no project feeds. */
export function unfedSubwoofers(builds: readonly Build[]): Problem[] {
  const fed = new Set(builds.flatMap(outputsFedBy));
  return builds.flatMap((build) => {
    const { panner } = build.spec.rig;
    const outputs = (layoutOf(build)?.subwoofers ?? [])
      .map(({ channel }) => build.report.pannerChannels[channel - 1])
      .filter((output) => output > 0 && !fed.has(output));
    if (outputs.length === 0) return [];
    const which = outputs.length > 1 ? 'subwoofers on outputs' : 'subwoofer on output';
    return {
      message: `nothing feeds the ${which} ${outputs.join(', ')}`,
      fix: 'Add "crossover = 80" to the Panner section. Without it, only the LFE channel of a surround file goes there.',
      origin: panner?.layout?.origin ?? panner?.patch.origin,
    };
  });
}
