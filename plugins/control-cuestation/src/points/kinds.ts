import { TRAJECTORY_LEVEL } from 'periphon-cues/service';

/** CueStation's maps run from -1000 to 1000. This many of their units reach the speaker ring. */
export const MAP_UNITS = 1000;

/** A row of the manual's Control Point Indices, and the store's point behind it. */
export interface PointKind {
  /** The address, with `#` for each index. */
  readonly template: string;
  /** The store's path, with `#` for each index and a leading `~` for the project's base. */
  readonly path: string;
  /**
   * Left out, the store's declaration says it all. A `gain` is off at -90 dB, a `position` is `x`
   * and `y` below the path, an `index` counts from 0 where the store counts from 1, a `group` is a
   * VGroup's index from 0, a `long` is an int of 64 bits, and an `amplitude` is a level as a factor.
   */
  readonly format?: 'gain' | 'int' | 'long' | 'index' | 'position' | 'group' | 'amplitude';
  /** CueStation's units in one of the store's. */
  readonly scale?: number;
  /** How to name one that exists, where `periphon check` does not tell. */
  readonly hint?: string;
}

type Row = readonly [string, string, Omit<PointKind, 'template' | 'path'>?];

const GAIN = { format: 'gain' } as const;
const INT = { format: 'int' } as const;
const INDEX = { format: 'index' } as const;
const MAP = { scale: MAP_UNITS } as const;

const under = (words: string, path: string, rows: readonly Row[]): Row[] =>
  rows.map(([word, leaf, rest]) => [`${words} ${word}`, leaf ? `${path}/${leaf}` : path, rest]);

const hinted = (hint: string, rows: readonly Row[]): Row[] =>
  rows.map(([words, path, rest]) => [words, path, { ...rest, hint }]);

const fader = (level: string): Row[] => [
  ['Level', level, GAIN],
  ['Trim', 'trim', GAIN],
  ['Mute', 'mute'],
  ['Solo', 'solo'],
  ['Invert', 'invert'],
  ['Label', 'label'],
  ['Isolate', 'isolate', INT],
];

const strip = (level = 'level'): Row[] => [
  ...fader(level),
  ['Channel Enable', 'enabled'],
  ['VGroup #', 'group/#', { format: 'group' }],
  ['Meter', 'meter', GAIN],
  ['Clip', 'clip'],
];

/** CueStation's times are in sixths of a millisecond. */
const SIXTHS = { ...INT, scale: 6 } as const;

const PROCESSING: readonly Row[] = [
  ['Delay', 'delay', INT],
  ['Delay Enable', 'delay/enabled'],
  ['EQ Enable', 'eq/enabled'],
  ...under('EQ #', 'eq/#', [
    ['BandEnabled', 'enabled'],
    ['Type', 'type'],
    ['Frequency', 'frequency'],
    ['Level', 'gain'],
    ['Q', 'q'],
    ['Label', 'label'],
  ]),
  ['EQ Status', 'eq/status', INT],
  ...under('Dynamics #', 'dynamics/#', [
    ['BandEnabled', 'enabled'],
    // The manual spells it so for outputs and auxes.
    ['Band Enabled', 'enabled'],
    ['Type', 'type'],
    ['Threshold', 'threshold'],
    ['Ratio', 'ratio'],
    ['AttackTime', 'attack', SIXTHS],
    ['Hold', 'hold', SIXTHS],
    ['ReleaseTime', 'release', SIXTHS],
    ['Level', 'gain'],
  ]),
  ['Dynamics Link Channel', 'dynamics/link', INDEX],
  ['Dynamics Link Enable', 'dynamics/link/enabled'],
  ['Dynamics Meter', 'dynamics/reduction', { scale: -1 }],
];

const SPACE: readonly Row[] = [
  ['Position', '', { ...MAP, format: 'position' }],
  ['Position X', 'x', MAP],
  ['Position Y', 'y', MAP],
  ['Position Z', 'z', MAP],
  ['Azimuth', 'azimuth'],
  ['Elevation', 'elevation'],
  ['Distance', 'distance'],
  ['Spread', 'spread'],
  ['Trajectory Divergence', 'spread', { scale: 100 }],
  ['Trajectory Level', TRAJECTORY_LEVEL, GAIN],
  ...hinted('It needs a panner that has it for each source, such as panner.triset.', [
    ['SpaceMap A', 'param/map_a', INT],
    ['SpaceMap B', 'param/map_b', INT],
    ['Trajectory Pan', 'param/pan'],
  ]),
  ...under('Trajectory', 'trajectory', [
    ['ID', 'id', INT],
    ['Enable', 'enabled'],
    ['Hold', 'hold'],
    ['Pause', 'paused'],
    ['Isolate', 'isolate', INT],
    ['Rate', 'rate'],
    ['Repetitions', 'repetitions'],
    ['Rotation', 'rotation'],
    ['Offset X', 'offset/x', MAP],
    ['Offset Y', 'offset/y', MAP],
    ['Offset Z', 'offset/z', MAP],
    ['Scale X', 'scale/x'],
    ['Scale Y', 'scale/y'],
    ['Scale Z', 'scale/z'],
    ['Duration', 'duration', INT],
    ['Position', 'position', INT],
    ['PositionPercent', 'percent'],
  ]),
];

const LONG = { format: 'long' } as const;

const WILD_TRACKS: readonly Row[] = [
  ...under('WildTracks #', '~/wildtracks/#', [
    ['Media Path', 'path/media'],
    ['Recording Path', 'path/record'],
    ['ShapeFactor Status', 'dropped', INT],
    ['TimeCode Enable', 'timecode'],
    ['DSP', 'load'],
    ['Memory', 'memory', INT],
    ['Maximum Memory', 'memory/total', INT],
    ['Channel # Deck', 'channel/#/deck', INT],
    ['Channel # Status', 'channel/#/status'],
    ...under('Deck #', 'deck/#', [
      ['Media', 'media'],
      ['Status', 'status'],
      ['Position', 'position', LONG],
      ['Duration', 'duration', LONG],
      ['Hold', 'hold', INT],
      ['Isolate', 'isolate', INT],
      ['Label', 'label'],
      ['Key', 'key'],
      ['TimeCode', 'timecode'],
    ]),
    ...under('Track #', 'track/#', [
      ['Path Media', 'media'],
      ['Loopback', 'loops', LONG],
      ['Duration', 'duration', LONG],
      ['Count', 'streams', INT],
      ['Label', 'label'],
      ['Channel', 'channel', INT],
      ['Enable', 'enabled'],
      ['Offset', 'offset', LONG],
      ['Input', 'input'],
      ['Level', 'gain', GAIN],
      ['Azimuth', 'azimuth'],
      ['Elevation', 'elevation'],
    ]),
  ]),
  ['Master WildTracks # Deck Hold', '~/wildtracks/#/hold', INT],
  ['Master WildTracks # Deck Isolate', '~/wildtracks/#/isolate', INT],
];

const WILD_TRACKS_HINT =
  'The unit is 1, with decks 1 to 32. A track is 128 times its deck, plus 1 to 127: the first is 129.';

const SENDS: readonly Row[] = [
  ...hinted(
    'Auxes come from the Aux section of the project. Only one of a pair, such as 1 and 2, has a Pan.',
    under('Aux #', 'send/#', [
      ['Level', 'level', GAIN],
      ['Pan', 'pan'],
      ['AffectPost', 'post'],
    ]),
  ),
  ...hinted(
    'An input has assigns 1 to 16.',
    under('Assign #', 'assign/#', [
      ['Enable', 'enabled'],
      ['Index', 'bus', INDEX],
    ]),
  ),
  ['Pan', 'pan'],
];

const LISTEN = hinted(
  'A listen bus needs its outputs in the config of the show, as in: Listen { Bus1 = 15 16 }',
  [
    ['Input # Listen # Enable', 'input/#/listen/#/enabled'],
    ['Output # Listen # Enable', 'output/#/listen/#/enabled'],
    ['Aux # Listen # Enable', '~/aux/#/listen/#/enabled'],
    ['Bus # Listen # Enable', '~/source/#/listen/#/enabled'],
    ['VGroup # Listen Enable', 'vgroup/#/listen'],
    ['Input Listen Hold', 'system/listen/hold'],
    ['VGroup Listen Hold', 'system/listen/groups/hold'],
    ['Listen # Level', 'system/listen/#/level', GAIN],
  ],
);

/** See `throughVras`. Our reverb has one damper and one delay, so those indices can only be 1. */
const VRAS = hinted(
  'VRAS 1 is the first `reverb` on a mix of the project. It has one damper, one delay, and channels 1 to 128.',
  under('VRAS #', '~/vras/#', [
    ['Reverb Duration', 'reverb/decay'],
    ['Reverb # Damping Level', 'reverb/damping/#'],
    ['Reverb Level', 'mix/gain', { format: 'amplitude' }],
    ['Reverb Size', 'reverb/size'],
    ['EarlyReflections # Delay', 'reverb/predelay/#', { scale: 0.001 }],
    ['EarlyReflections Level', 'reverb/early', GAIN],
    ...under('Channel #', 'channel/#', [
      ['Input', 'input', INDEX],
      ['Attenuation', 'level', GAIN],
      ['Mute', 'mute'],
      ['VGroup #', 'group/#', { format: 'group' }],
    ]),
  ]),
);

const ALC = hinted(
  'There are ALC 1 to 8.',
  under('ALC #', 'alc/#', [
    ['Enable', 'enabled'],
    ['Hold', 'hold'],
    ['Duration', 'duration'],
    ['Offset', 'offset'],
    ['Meter', 'meter'],
    ...['Source', 'Destination'].flatMap((end): Row[] => [
      [end, end.toLowerCase()],
      [`${end} Minimum`, `${end.toLowerCase()}/minimum`],
      [`${end} Maximum`, `${end.toLowerCase()}/maximum`],
    ]),
  ]),
);

const MACHINE: readonly Row[] = [
  ['Input # Channel Position', 'input/#/channel', INDEX],
  ['Output # Channel Position', 'output/#/channel', INDEX],
  ['AuxOut # Channel Position', '~/aux/#/channel', INDEX],
  ['Server DSP', 'server/load'],
  ['Server Memory', 'server/memory'],
  ['System Type', 'server/device', INT],
  ['System LowLevel FadeTime', 'server/smoothing', INT],
  ...hinted(
    'The engine is frame 1, and there is no other.',
    under('Frame #', 'frame/#', [
      ['Enable', 'enabled'],
      ['ID', 'session', INT],
      ['DSP', 'load'],
      ['Memory', 'memory'],
      ['ControlLag', 'latency', INT],
      ['MixPoints', 'crosspoints', INT],
      ['Subscription Count', 'subscriptions', INT],
    ]),
  ),
];

const ROWS: readonly Row[] = [
  ...under('Input #', 'input/#', [...strip(), ...PROCESSING]),
  ...under('Output #', 'output/#', [...strip(), ...PROCESSING]),
  ...under('Aux #', '~/aux/#', [...strip(), ...PROCESSING]),
  ...under('VGroup #', 'vgroup/#', fader('level')),
  ...under('Bus #', '~/source/#', [
    ...strip('gain'),
    ...SPACE,
    ['Output # Level', 'output/#', GAIN],
    ['Status', 'state'],
    ['Playhead', 'playhead'],
  ]),
  ...under('System', 'system', [
    ['Level', 'level', GAIN],
    ['Trim', 'trim', GAIN],
    ['Mute', 'mute'],
    ['Isolate', 'isolate', INT],
    ['Aux Mute', 'aux/mute'],
  ]),
  ...under('Automation #', 'automation/#', [
    ['Enable', 'enabled'],
    ['Active Cue ID', 'cue', INT],
    ['Active Subcue ID', 'subcue', INT],
    ['Active CueEntry Index', 'active', INT],
    ['Active CueEntry ID', 'active', INT],
    ['Active CueList ID', 'list', INT],
    ['Active CueList Size', 'size', INT],
    ['Next Cue ID', 'next/cue', INT],
    ['Next CueEntry Index', 'next', INT],
    ['Next CueEntry ID', 'next', INT],
    ['Status CueEntry ID', 'next', INT],
  ]),
  ['Automation Active Duration', 'automation/remaining', INT],
  ['Panner Parameter #', '~/panner/param/#'],
  ['Panner Transform Parameter #', '~/panner/transform/param/#'],
  ['Aux Transform Parameter #', '~/aux/transform/param/#'],
  ['Master Level', '~/volume', GAIN],
  ['Master Mute', '~/mute'],
  ...hinted(WILD_TRACKS_HINT, WILD_TRACKS),
  ...under('Input #', '~/desk/input/#', SENDS),
  ...LISTEN,
  ...VRAS,
  ...ALC,
  ...MACHINE,
  ['TimeCode MTC', 'timecode/packed', INT],
  ['System Time Code Enable', 'timecode/read'],
  ['Automation TimeCode Enable', 'timecode/cues'],
];

export const KINDS: readonly PointKind[] = ROWS.map(([template, path, rest]) => ({
  template,
  path,
  ...rest,
}));

export const wordsOf = (kind: PointKind): string[] =>
  kind.template.split(' ').filter((word) => word !== '#');

export const indexCount = (kind: PointKind): number => kind.template.split('#').length - 1;

export const inProject = (kind: PointKind): boolean => kind.path.startsWith('~');

/** The stage whose parameters the kind addresses, if it does. */
export const stageOf = (kind: PointKind): string | undefined =>
  /^~\/(.*)\/param\/#$/.exec(kind.path)?.[1];

/** The template with its indices filled in. */
export function fill(template: string, indices: readonly (number | string)[]): string {
  let next = 0;
  return template.replace(/#/g, () => String(indices[next++]));
}
