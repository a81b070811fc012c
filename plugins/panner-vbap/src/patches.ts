import { expectAtMost, gainPanner, presetLayout, speakersFor, UserError } from 'periphon/sdk';
import type { Layout, Logger } from 'periphon/sdk';
import { DEFINE_LOUDSPEAKERS, layoutFor, readDirections } from './define-loudspeakers.js';
import { Vbap } from './vbap.js';

function warnOfSilentOutputs({ speakers, channels }: Layout, log: Logger): void {
  const first = speakers.length + 1;
  if (first > channels) return;
  const rest = first === channels ? `output ${first} is` : `outputs ${first}-${channels} are`;
  log.warn({
    message: `define_loudspeakers lists ${speakers.length} speakers for ${channels} outputs, so ${rest} silent`,
    fix: 'Give every output an angle, unless that is what you want.',
  });
}

export const vbap = gainPanner({
  description: 'Vector base amplitude panning over pairs or triplets of speakers',
  usage: '[outputs]',
  messages: DEFINE_LOUDSPEAKERS,
  create(context) {
    const { args, hasLayout, outputs } = context;
    expectAtMost(args, 1, 'panner.3d.vbap [outputs]');
    const counted = hasLayout || args.length > 0 || outputs !== undefined;
    const given = counted ? speakersFor(context, args.at(0)) : undefined;
    let defined: Layout | undefined;
    let panner: Vbap;
    return {
      get outputs() {
        return defined ?? given;
      },
      message(atoms) {
        defined = layoutFor(readDirections(atoms), given);
      },
      prepare() {
        if (defined && defined.speakers.length !== given?.speakers.length) {
          warnOfSilentOutputs(defined, context.log);
        }
        panner = new Vbap(defined ?? given ?? speakersFor(context, undefined));
      },
      gains: (source, out) => panner.gains(source, out),
    };
  },
});

const FORMATS = ['5.1', '7.1'];

export const surround = gainPanner({
  description: 'VBAP over 5.1 or 7.1, with a silent LFE',
  usage: FORMATS.join(' | '),
  messages: {},
  conformance: { args: [[5.1], [7.1]], layouts: FORMATS },
  create(context) {
    expectAtMost(context.args, 1, 'panner.surround 5.1');
    const format = String(context.args.at(0) ?? '');
    const standard = FORMATS.includes(format) ? presetLayout(format) : undefined;
    if (!standard) {
      throw new UserError(
        format ? `panner.surround has no format "${format}"` : 'panner.surround needs a format',
        `Write ${FORMATS.join(' or ')} after it. panner.3d.vbap takes any layout.`,
      );
    }
    const layout = context.hasLayout ? context.layout : standard;
    if (layout.speakers.length !== standard.speakers.length) {
      context.log.warn({
        message: `panner.surround ${format} pans over the layout's ${layout.speakers.length} speakers`,
        fix: `Remove the layout to get the standard ${format} channels.`,
      });
    }
    return new Vbap(layout);
  },
});
