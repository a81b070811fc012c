import { expectNumber, parseAtom } from '../atoms.js';
import { createLayout, type Layout, type SpeakerDescription } from './layout.js';
import { LIMITS } from '../limits.js';

const pair = (name: string, azimuth: number, elevation = 0): SpeakerDescription[] => [
  { name: `L${name}`, azimuth, elevation },
  { name: `R${name}`, azimuth: -azimuth, elevation },
];

const FRONT: SpeakerDescription[] = [
  ...pair('', 30),
  { name: 'C', azimuth: 0 },
  { name: 'LFE', azimuth: 0, role: 'subwoofer' },
];
const FIVE = [...FRONT, ...pair('s', 110)];
// Sides come before rears, unlike the order of a WAV channel mask.
const SEVEN = [...FRONT, ...pair('s', 90), ...pair('rs', 150)];
const NINE = [...SEVEN, ...pair('w', 60)];

const [TOP_FRONT, TOP_MIDDLE, TOP_REAR] = [
  pair('tf', 45, 45),
  pair('tm', 90, 45),
  pair('tr', 135, 45),
];
const TOPS = [TOP_MIDDLE, [...TOP_FRONT, ...TOP_REAR], [...TOP_FRONT, ...TOP_MIDDLE, ...TOP_REAR]];

/** A floor of speakers alone, and under two, four and six tops. */
const withTops = (name: string, floor: SpeakerDescription[]): [string, SpeakerDescription[]][] => [
  [name, floor],
  ...TOPS.map((tops): [string, SpeakerDescription[]] => [
    `${name}.${tops.length}`,
    [...floor, ...tops],
  ]),
];

// System H of ITU-R BS.2051, in its order and under NHK's names.
// prettier-ignore
const NHK = ([
  ['FL', 60], ['FR', -60], ['FC', 0], ['LFE1', 45, -30], ['BL', 135], ['BR', -135],
  ['FLc', 30], ['FRc', -30], ['BC', 180], ['LFE2', -45, -30], ['SiL', 90], ['SiR', -90],
  ['TpFL', 45, 30], ['TpFR', -45, 30], ['TpFC', 0, 30], ['TpC', 0, 90],
  ['TpBL', 135, 30], ['TpBR', -135, 30], ['TpSiL', 90, 30], ['TpSiR', -90, 30], ['TpBC', 180, 30],
  ['BtFC', 0, -30], ['BtFL', 45, -30], ['BtFR', -45, -30],
] as const).map(([name, azimuth, elevation]): SpeakerDescription => (
  { name, azimuth, elevation, role: name.startsWith('LFE') ? 'subwoofer' : 'speaker' }
));

const PRESETS = new Map<string, SpeakerDescription[]>([
  ['stereo', pair('', 30)],
  ['quad', [...pair('', 45), ...pair('s', 135)]],
  ...withTops('5.1', FIVE),
  ...withTops('7.1', SEVEN),
  ...withTops('9.1', NINE),
  ['22.2', NHK],
]);

export const LAYOUT_PRESETS: readonly string[] = [...PRESETS.keys(), 'ring <n>'];

/** An even ring: channel 1 in front, the rest clockwise. */
export function ringLayout(count: number): Layout {
  const speakers = Array.from({ length: count }, (_, i) => ({ azimuth: (-360 * i) / count }));
  return createLayout({ name: `ring ${count}`, speakers });
}

/** Undefined when the name is no preset. */
export function presetLayout(name: string): Layout | undefined {
  const key = name.trim().toLowerCase();
  const ring = /^ring(?:\s+(\S+)|(\d+))?$/.exec(key);
  if (ring) {
    const count: string | undefined = ring[1] ?? ring[2];
    const rule = { min: 1, max: LIMITS.channels, integer: true };
    return ringLayout(expectNumber(count && parseAtom(count), "the ring's speaker count", rule));
  }
  const speakers = PRESETS.get(key);
  return speakers && createLayout({ name: key, speakers });
}
