import type { Atom } from '../atoms.js';
import type { Modulator } from '../modulators.js';
import type { Parameter } from '../parameters.js';
import type { Frames, Seconds } from '../units.js';
import type { Cancel } from './clock.js';

export type ControlValue = number | boolean | string;

/** A control point is declared like a parameter, or as text. */
export type PointDeclaration = (Parameter | { readonly type: 'text'; readonly default: string }) & {
  /** Makes the point read-only, with this value. */
  readonly read?: () => ControlValue;
  /**
   * For `provide`: the plugin works the point itself, as it would a transport. The store holds,
   * fades and saves nothing for it. `set` gets a value within range, and refuses with a `UserError`.
   */
  readonly through?: { get(): ControlValue; set(value: ControlValue): void };
};

/**
 * The way of a fade. On a level, `s` eases the amplitude in and out, `power` keeps a crossfade's
 * power even, `linear` is straight in amplitude, and `db` in decibels, via -90 to or from silence.
 * On any other point `s` eases, and the rest are straight.
 */
export type Curve = (typeof CURVES)[number];
export const CURVES = ['s', 'power', 'linear', 'db'] as const;

export interface Fade {
  readonly from: number;
  readonly to: number;
  readonly start: Frames;
  readonly end: Frames;
  /** Left out for `db`. */
  readonly curve?: Curve;
  /** Set with `curve`, if the point is a level. */
  readonly level?: boolean;
}

/** Levels are added, any mute silences, and each invert flips the polarity. */
export type StripLayer = 'level' | 'mute' | 'invert';

export interface ControlChange {
  readonly path: string;
  /** For a fade, where it will end. */
  readonly value: ControlValue;
  readonly fade?: Fade;
}

/**
 * The one store that every protocol, cue and console action reads and writes, at `clock.now`.
 * Numbers in paths count from 1. A project's points exist while it is loaded.
 *
 * - `system/` `level`, `trim`, `mute`, `limiter` (reduction in dB, read-only),
 *   `listener/yaw|pitch|roll`, `test/output` (noise on that output; 0 is off), `test/level`
 * - A strip has `level` and `trim` (dB, added), `mute`, `invert`, `meter` (peak in dB, read-only),
 *   `clip` (set false to clear), and what plugins add with `addToStrips`.
 * - `input/<n>/` and `output/<n>/`: a strip, `delay` (ms), `delay/enabled`, `eq/enabled`, and
 *   `eq/<1-8>/` `enabled`, `type`, `frequency`, `gain`, `q`
 *   and `dynamics/<1-2>/` `enabled`, `type`, `threshold`, `ratio`, `attack`, `hold`, `release`, `gain`
 * - `<base>/volume`, `<base>/mute`; `<base>/aux/<n>/`: the same as an output
 * - `<base>/tails`: the level of the inserts that ring for long. Once silenced, they start afresh
 * - `<base>/source/<n>/`: a strip whose level is called `gain`; `azimuth`, `elevation`, `distance`,
 *   `x`, `y`, `z`, `spread`; `state` (`playing`, `paused`, `stopped`), `playhead` (seconds);
 *   for a file `start`, `end`, `rate`, `loop`, `loop_start`, `loop_end`, `devamp`, `width`, `chase`, and
 *   the read-only `lap`, `duration` and `remaining`;
 *   `output/<o>` (a crosspoint to a system output, in dB)
 *   `send/<mix>` (dB); `param/<id>` (its own value for a parameter of the panner)
 * - `<base>/mix/<name>/`: a strip whose level is called `gain`, and a position if it is panned
 * - `input/<i>` below an aux, a mix or a project's own source: the level of that system input in
 *   it, in dB. An aux also has `input/<i>/pre`, which is taken before the input's fader and mute
 * - `listen/<1-2>` below an input (before its fader), an output, an aux or a source (after theirs):
 *   its level in a listen bus. `system/listen/<1-2>/output/<o>` is the bus's level in an output
 * - `<base>/<stage>/param/<id>`: a patch's parameters
 * - `insert/<k>/<id>` and `insert/<k>/bypass`, below a source, a mix, `panner`, `aux` or `project`
 *
 * A source's or an insert's name may stand for its number.
 */
export interface Controls {
  /** Undefined when there is no such point. */
  describe(path: string): PointDeclaration | undefined;
  /** The path as listeners are told it, with numbers in place of names. */
  canonical(path: string): string;
  /** Throws a `UserError` for an unknown point. Mid-fade, it gives the value reached. */
  get(path: string): ControlValue;
  /**
   * Replaces any fade or modulator. Numbers are clamped; booleans and choices also take numbers.
   * Throws a `UserError` for an unknown or read-only point, or a value that makes no sense.
   */
  set(path: string, value: ControlValue, fade?: Seconds, curve?: Curve): void;
  /** Takes a message's words: a value and perhaps a fade time, or a modulator such as `lfo sine ...`. */
  apply(path: string, words: readonly Atom[]): void;
  /** For the host's own float points. */
  modulate(path: string, modulator: Modulator): void;
  /** The fade under way, if any. */
  fadeOf(path: string): Fade | undefined;
  /** The points that have been set, among those whose path starts with `prefix`. */
  written(prefix: string): string[];
  /** Called after each `set`: once for a whole fade. */
  subscribe(listener: (change: ControlChange) => void): Cancel;
  /**
   * Adds points. `resolve` is asked about paths that the host does not know, so a point costs
   * nothing until it is used. The store holds the values, and `--resume` restores them.
   */
  provide(resolve: (path: string) => PointDeclaration | undefined): void;
  /**
   * Gives every strip one more level, mute or invert, as the point `leaf`, so that a plugin can act
   * on a strip and leave the user's own fader alone. Call it in `hooks`; twice does no harm.
   */
  addToStrips(leaf: string, kind: StripLayer): void;
}
