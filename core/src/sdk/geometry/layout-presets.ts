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
// Sides come before rears, unlike the order of a WAV channel mask.
const SEVEN = [...FRONT, ...pair('s', 90), ...pair('rs', 150)];

const PRESETS = new Map<string, SpeakerDescription[]>([
  ['stereo', pair('', 30)],
  ['quad', [...pair('', 45), ...pair('s', 135)]],
  ['5.1', [...FRONT, ...pair('s', 110)]],
  ['7.1', SEVEN],
  ['7.1.4', [...SEVEN, ...pair('tf', 45, 45), ...pair('tr', 135, 45)]],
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
