// Every address in the Control Point Indices of CueStation 4's command reference, at its first index.

const under = (words: string, rest: string) =>
  rest.split(/,\s*/).map((one) => `${words} ${one}`.trim());

const FADER = 'Level, Trim, Mute, Solo, Invert, Label, Isolate';
const GROUPS = 'VGroup 1, VGroup 2';

const channel = (kind: string) => [
  ...under(`${kind} 1`, `${FADER}, ${GROUPS}, Channel Enable, Delay, Delay Enable`),
  ...under(`${kind} 1`, 'EQ Enable, EQ Status, Meter, Clip, Listen 1 Enable, Active Channel Set'),
  ...under(`${kind} 1 EQ 1`, 'BandEnabled, Type, Frequency, Level, Q, Label'),
  ...under(`${kind} 1 Dynamics`, 'Link Channel, Link Enable, Meter'),
  ...under(`${kind} 1 Dynamics 1`, 'Type, Threshold, Ratio, AttackTime, Hold, ReleaseTime, Level'),
  `${kind} 1 Dynamics 1 ${kind === 'Input' ? 'BandEnabled' : 'Band Enabled'}`,
  `Analog ${kind} 1 Scale`,
  `${kind === 'Aux' ? 'AuxOut' : kind} 1 Channel Position`,
];

export const MANUAL_POINTS = [
  ...['Input', 'Output', 'Aux'].flatMap(channel),
  ...under(
    'Input 1',
    'Aux 1 Level, Aux 1 Pan, Aux 1 AffectPost, Assign 1 Enable, Assign 1 Index, Pan',
  ),
  ...[
    'Analog Input 1 Phantom Enable',
    'Input Listen Hold',
    'VGroup Listen Hold',
    'Bus Active Channel Set',
  ],
  ...under('Bus 1', `${FADER}, ${GROUPS}, Output 1 Level, SpaceMap A, SpaceMap B, Position`),
  ...under(
    'Bus 1 Trajectory',
    `Divergence, Enable, Hold, ID, Isolate, Level, Repetitions, Offset X, Offset Y, Pan, Rate,
    PositionPercent, Rotation, Scale X, Scale Y, Duration, Position`,
  ),
  ...under('VGroup 1', `${FADER}, Listen Enable`),
  ...under(
    'Automation 1',
    `Active CueEntry ID, Active Cue ID, Active CueEntry Index, Active CueList Size, Enable,
    Active CueList ID, Active Subcue ID, Status CueEntry ID, Next CueEntry ID, Next CueEntry Index`,
  ),
  ...['Automation Active Duration', 'Automation TimeCode Enable', 'TimeCode MTC'],
  ...under('WildTracks 1 Track 129', 'Path Media, Label, Duration, Loopback, Count'),
  ...under('WildTracks 1 Deck 1', 'Hold, Isolate, Label, Duration, Media, Position, Status'),
  ...under(
    'WildTracks 1',
    `Channel 1 Deck, Channel 1 Status, ShapeFactor Status, DSP, Maximum Memory, Media Path, Memory,
    Recording Path, TimeCode Enable`,
  ),
  ...under('Master WildTracks 1 Deck', 'Hold, Isolate'),
  'VRAS 1 Type',
  ...under(
    'VRAS 1 Reverb',
    `1 Damping Frequency, 1 Damping Level, 1 Damping Type, diffusion DeltaMax, diffusion ShapeFactor,
    Input Config, Duration, Channel Count, Level`,
  ),
  ...under(
    'VRAS 1 EarlyReflections',
    'Frequency, 1 Delay, Attenuation, Input Config, Output Config',
  ),
  ...under('VRAS 1 Channel 1', 'Input, Mute, Delay, Attenuation, VGroup 1'),
  ...under(
    'Frame 1',
    `Enable, ID, LowLevel 1 Voltage, LowLevel 1 Output, LowLevel 1 Input, Link 1, DSP, Memory,
    ControlLag, MixPoints, Temperature 0, Temperature 1, Voltage 0, Voltage 1, Voltage 2, Voltage 3,
    Voltage 4, Subscription Count`,
  ),
  ...under('Server', 'DSP, Memory'),
  ...under('DSP 1', 'Status Label, Checksum, Track Count'),
  ...under(
    'System',
    `Level, Trim, Mute, Isolate, Aux Mute, Time Code Enable, Type, LowLevel FadeTime,
    LowLevel Meter Server`,
  ),
  ...under('PageGroup 1', 'Position 1, Size 1'),
  ...under('Script 1', 'Status, Command, Label'),
];
