import { didYouMean, expectNumber, toProblem, UserError } from 'periphon/sdk';
import type { Problem, Setting } from 'periphon/sdk';

/** The config section that overrides the table. */
export const TOKEN_SECTION = 'CueStationTokens';

const PUBLISHED = { Input: -114, Output: -113, Bus: -110, Level: -94, Mute: -91 };

/** CueStation's own tokens lie from -128 to -1, so ours can never be mistaken for one of them. */
const FIRST_OWN = -1001;

/** Numbered downward from `FIRST_OWN`. Clients rely on the numbers: only ever append. */
const OWN = `Project System Aux VGroup Automation Panner Transform Parameter Master Trim
  Solo Invert Label Isolate Channel Enable Meter Clip Delay EQ
  BandEnabled Type Frequency Q Position X Y Z Azimuth Elevation
  Distance Spread Trajectory Divergence ID Hold Pause Rate Repetitions Rotation
  Offset Scale Duration PositionPercent Status Playhead Active Next Cue Subcue
  CueEntry CueList Index Size Dynamics Band Enabled Threshold Ratio AttackTime
  ReleaseTime Link WildTracks Deck Track Media Path Recording ShapeFactor DSP
  Memory Maximum Key Loopback Count Pan AffectPost Assign Listen SpaceMap
  A B VRAS Reverb Damping EarlyReflections Attenuation ALC Source Destination
  Minimum AuxOut Server Frame LowLevel FadeTime ControlLag MixPoints Subscription
  TimeCode MTC Time Code`.split(/\s+/);

/** The number that stands for each word in an address blob. */
export type Tokens = ReadonlyMap<string, number>;

export const DEFAULT_TOKENS: Tokens = new Map([
  ...Object.entries(PUBLISHED),
  ...OWN.map((word, place) => [word, FIRST_OWN - place] as const),
]);

function wordFor({ key }: Setting): string {
  const words = [...DEFAULT_TOKENS.keys()];
  const word = words.find((candidate) => candidate.toLowerCase() === key);
  if (word) return word;
  throw new UserError(
    `no address has the word "${key}"`,
    `${didYouMean(key, words)}docs/cuestation.md lists the tokens.`,
  );
}

/** The table after the config's overrides. It is usable only if there are no problems. */
export function readTokens(settings: readonly Setting[]): { tokens: Tokens; problems: Problem[] } {
  const tokens = new Map(DEFAULT_TOKENS);
  const origins = new Map<string, Setting['origin']>();
  const problems: Problem[] = [];
  for (const setting of settings) {
    try {
      const word = wordFor(setting);
      const given = setting.value.length > 1 ? setting.value.join(' ') : setting.value.at(0);
      const rule = { min: -32768, max: -1, integer: true };
      tokens.set(word, expectNumber(given, `the token for ${word}`, rule));
      origins.set(word, setting.origin);
    } catch (error) {
      problems.push(toProblem(error, setting.origin));
    }
  }
  for (const [word, origin] of origins) {
    const twin = [...tokens].find(([other, token]) => other !== word && token === tokens.get(word));
    if (!twin) continue;
    const message = `${word} and ${twin[0]} would share the token ${twin[1]}`;
    problems.push({ message, fix: 'Give each word a number of its own.', origin });
  }
  return { tokens, problems };
}
