import { expectAtMost, gainPanner, presetLayout, speakersFor, UserError } from 'periphon/sdk';
import type { Atom, GainPanner, Layout, Logger, PatchContext, Source } from 'periphon/sdk';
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

/** Its speakers are known only after the messages. */
class DefinableVbap implements GainPanner {
  private defined: Layout | undefined;
  private panner!: Vbap;

  constructor(
    private readonly context: PatchContext,
    private readonly given: Layout | undefined,
  ) {}

  get outputs(): Layout | undefined {
    return this.defined ?? this.given;
  }

  message(atoms: readonly Atom[]): void {
    this.defined = layoutFor(readDirections(atoms), this.given);
  }

  prepare(): void {
    const { context, defined, given } = this;
    if (defined && defined.speakers.length !== given?.speakers.length) {
      warnOfSilentOutputs(defined, context.log);
    }
    this.panner = new Vbap(this.outputs ?? speakersFor(context, undefined));
  }

  gains(source: Source, out: Float32Array): void {
    this.panner.gains(source, out);
  }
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
    return new DefinableVbap(context, given);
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
