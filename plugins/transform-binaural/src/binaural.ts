import { dot, presetLayout, RADIANS_PER_DEGREE, ringLayout } from 'periphon/sdk';
import { signalBlock, UserError } from 'periphon/sdk';
import type { Degrees, Layout, PatchContext, Speaker } from 'periphon/sdk';
import { Ears } from './ears.js';
import { nearestMeasurement, type HrirSet } from './hrirs.js';
import { sphericalHead } from './spherical-head.js';

/** A speaker that is farther than this from every measurement is audibly out of place. */
const FAR: Degrees = 20;

async function loadHrirs({ args, files, sampleRate }: PatchContext): Promise<HrirSet> {
  if (args.length === 0) return sphericalHead(sampleRate);
  if (args.length > 1 || typeof args[0] === 'number') {
    throw new UserError(
      'binaural takes one argument at most: a SOFA file',
      'It gets its speakers from the panner. Put quotes round a file name that has spaces.',
    );
  }
  const path = files.resolve(args[0]);
  const { readSofa } = await import('./sofa.js');
  return readSofa(path, files.label(path));
}

function layoutOf({ hasLayout, layout, inputs, log }: PatchContext): Layout {
  if (hasLayout) return layout;
  if (inputs > 2) {
    log.warn({
      message: `binaural is not told where its ${inputs} inputs stand, so it puts them on a ring`,
      fix: 'Give the panner a layout. B-format must be decoded to speakers first.',
    });
  }
  return (inputs === 2 && presetLayout('stereo')) || ringLayout(inputs);
}

function warnOfGaps(set: HrirSet, speakers: readonly Speaker[], { log }: PatchContext): void {
  const far = speakers.filter(
    ({ direction }) =>
      dot(nearestMeasurement(set, direction).direction, direction) <
      Math.cos(FAR * RADIANS_PER_DEGREE),
  );
  if (far.length === 0) return;
  log.warn({
    message: `the HRTFs have no direction within ${FAR}° of the speakers on channels ${far.map(({ channel }) => channel).join(', ')}`,
    fix: 'They sound from the nearest measured direction. A fuller SOFA file would place them.',
  });
}

export const binaural = signalBlock({
  description: 'Plays speaker feeds on headphones, through a SOFA file or a model of a head',
  usage: '[file.sofa]',
  messages: {},
  async create(context) {
    const set = await loadHrirs(context);
    const speakers = layoutOf(context).speakers.filter(({ channel }) => channel <= context.inputs);
    warnOfGaps(set, speakers, context);
    const ears = new Ears(set, speakers, context.sampleRate);
    const placed = new Set(speakers.map(({ channel }) => channel - 1));
    const unplaced = Int32Array.from({ length: context.inputs }, (_, i) => i).filter(
      (input) => !placed.has(input),
    );
    return {
      outputs: 2,
      tail: ears.convolver.tail,
      reset: () => ears.reset(),
      process(inputs, outputs, { frames, listener }) {
        // Subwoofers, direct outs and spare channels have no direction: both ears get them alike.
        const left = outputs[0];
        for (let i = 0; i < unplaced.length; i++) {
          const input = inputs[unplaced[i]];
          for (let k = 0; k < frames; k++) left[k] += Math.SQRT1_2 * input[k];
        }
        outputs[1].set(left);
        ears.process(inputs, outputs, frames, listener);
      },
    };
  },
});
