import type { Atom } from './atoms.js';
import type { SignalBlock } from './block.js';
import type { Layout } from './geometry/layout.js';
import type { ShowFiles } from './host/files.js';
import type { Logger } from './host/logger.js';
import type { FilterBand } from './panel.js';
import type { DelayPanner, GainPanner } from './panner.js';
import type { Parameters, ParameterValues } from './parameters.js';
import type { Hertz } from './units.js';

/** A whole sound file, at the show's rate. */
export interface Sound {
  readonly channels: readonly Float32Array[];
  readonly fileRate: Hertz;
}

/** Each service is resolved from the project's container when the factory reads it. */
export interface PatchContext<P extends Parameters = Parameters> {
  /** What follows the name on the `patch =` line. */
  readonly args: readonly Atom[];
  readonly parameters: ParameterValues<P>;
  readonly role: 'panner' | 'transform';
  /**
   * The project's speakers; for a transform, those of the panner before it. Without any, an even
   * ring of `outputs` speakers, and `hasLayout` is false.
   */
  readonly layout: Layout;
  readonly hasLayout: boolean;
  /** The channels that arrive: 1 for a panner. */
  readonly inputs: number;
  /** The channels that the config expects from this patch, if it says. */
  readonly outputs: number | undefined;
  readonly sampleRate: Hertz;
  /** Not for `gains` or `process`. */
  readonly log: Logger;
  readonly files: ShowFiles;
  /**
   * There for a factory that declares `readsSound`. It finds a file as `files.resolve` does, and
   * reads it through the host's decoders, or rejects with a `UserError`.
   */
  readonly readSound?: (name: string) => Promise<Sound>;
}

export interface MessageDeclaration {
  /** Its arguments, such as `<id> <azimuth> [distance]`. */
  readonly usage?: string;
  readonly description?: string;
  /**
   * It changes the outputs or takes long. At run time the host then builds a new instance off the
   * audio path, sends it before `prepare`, and crossfades.
   */
  readonly rebuild?: boolean;
  /**
   * The host replays run-time messages when it restarts a patch. This many leading atoms say what
   * the message sets, so a later one that matches replaces it. Left out, all atoms must match.
   */
  readonly key?: number;
  /** An event, such as a note: it arrives with its offset in the block, and is never replayed. */
  readonly timed?: boolean;
}

/** What `periphon plugin test` should expect. Everything is checked unless it is waived. */
export interface Conformance {
  /** The sum of squared gains of a point source on the ring; 1 by default. */
  readonly power?: number | { readonly min: number; readonly max: number } | false;
  readonly continuity?: false;
  readonly symmetry?: false;
  /** For a signal block that needs `BLOCK_FRAMES` in each call, as a show gives it. */
  readonly blockSize?: false;
  /**
   * How many degrees further from the source than the nearest speaker it may be heard, by the energy
   * vector; 20 by default.
   */
  readonly direction?: number | false;
  /** Layout presets to test on, for a patch that suits only some. */
  readonly layouts?: readonly string[];
  /** Argument lists to test with, for a patch that needs some. Empty: the tester gives them. */
  readonly args?: readonly (readonly Atom[])[];
  /** `msg =` lines to send first. */
  readonly messages?: readonly (readonly Atom[])[];
}

export interface PatchDeclaration<P extends Parameters> {
  readonly description?: string;
  /** Its arguments, such as `<order> [outputs]`. */
  readonly usage?: string;
  readonly parameters?: P;
  /** For a patch whose parameters depend on its arguments. It replaces `parameters`. */
  parametersFor?(args: readonly Atom[], files: ShowFiles): P;
  /**
   * By first word; `list` stands for a message that starts with a number. The host refuses others.
   * Left out, every message that is no parameter reaches the instance.
   */
  readonly messages?: Readonly<Record<string, MessageDeclaration>>;
  /**
   * Its arguments name code to run, so only a config may ask for it. The host refuses it in a
   * patch line that came over the network.
   */
  readonly configOnly?: boolean;
  /** It needs `context.readSound`. */
  readonly readsSound?: boolean;
  /** For an equaliser: the parameters of each of its filters, which run in a row. */
  readonly bands?: readonly FilterBand[];
  /**
   * The `file:` URL of a module for the browser, whose default export is a `Panel`. The console
   * shows it on the patch's inserts. Write `new URL('panel.js', import.meta.url).href`.
   */
  readonly panel?: string;
  readonly conformance?: Conformance;
}

export interface GainPannerFactory<P extends Parameters = Parameters> extends PatchDeclaration<P> {
  readonly kind: 'gain';
  /** Called off the audio path. Throw a `UserError` to refuse the arguments. */
  create(context: PatchContext<P>): GainPanner | Promise<GainPanner>;
}

export interface SignalBlockFactory<P extends Parameters = Parameters> extends PatchDeclaration<P> {
  readonly kind: 'signal';
  /** Where it may be used; by default `transform`, which is also fit for an insert. */
  readonly role?: 'panner' | 'transform' | 'either';
  /**
   * `explicit`, the default: one instance sees every channel. `parallel`: the block has one input
   * and one output, and the host makes an instance for each channel.
   */
  readonly channels?: 'parallel' | 'explicit';
  /** As an insert, it takes a side-chain: a source or a mix that it listens to. */
  readonly sidechain?: boolean;
  /** Called off the audio path. Throw a `UserError` to refuse the arguments. */
  create(context: PatchContext<P>): SignalBlock | Promise<SignalBlock>;
}

export type PatchFactory = GainPannerFactory | SignalBlockFactory;

/** Adds `kind`, and infers the types of the parameters. */
export function gainPanner<P extends Parameters>(
  factory: Omit<GainPannerFactory<P>, 'kind'>,
): GainPannerFactory<P> {
  return { kind: 'gain', ...factory };
}

/** The same for a panner that gives delays too. The host knows it by its `longestDelay`. */
export function delayPanner<P extends Parameters>(
  factory: PatchDeclaration<P> & {
    /** Called off the audio path. Throw a `UserError` to refuse the arguments. */
    create(context: PatchContext<P>): DelayPanner | Promise<DelayPanner>;
  },
): GainPannerFactory<P> {
  return { kind: 'gain', ...factory } as unknown as GainPannerFactory<P>;
}

/** Adds `kind`, and infers the types of the parameters. */
export function signalBlock<P extends Parameters>(
  factory: Omit<SignalBlockFactory<P>, 'kind'>,
): SignalBlockFactory<P> {
  return { kind: 'signal', ...factory };
}
