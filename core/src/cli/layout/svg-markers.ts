import type { SpeakerRole } from '../../sdk/index.js';
import { givenName, rounded, type Entry } from './entries.js';
import { circle, element, escape, text, type Point } from './svg-markup.js';

const RADIUS = 9.5;

/** A subwoofer often shares a speaker's spot, or has none of its own, so its marker may step aside. */
const STEPS: readonly Point[] = [
  [0, 0],
  [21, 0],
  [-21, 0],
  [0, -21],
  [0, 21],
];

export function symbol(role: SpeakerRole, [x, y]: Point, radius = RADIUS): string {
  if (role === 'speaker') return circle([x, y], radius, role);
  if (role === 'imaginary') return circle([x, y], 0.7 * radius, role);
  const side = 2 * radius;
  return element('rect', {
    x: x - radius,
    y: y - radius,
    width: side,
    height: side,
    rx: 2,
    class: role,
  });
}

function tooltip(entry: Entry): string {
  const { role, channel, azimuth, elevation, metres } = entry;
  const who = [role, channel || undefined, givenName(entry)].filter(Boolean).join(' ');
  const where = `azimuth ${rounded(azimuth, 1)}°, elevation ${rounded(elevation, 1)}°`;
  return element('title', {}, escape(`${who}: ${where}, ${rounded(metres, 2)} m`));
}

/** Where numbers would cover each other, the earlier entry keeps its own and the later is a dot. */
export function markers(entries: readonly Entry[], place: (entry: Entry) => Point): string[] {
  const numbered: Point[] = [];
  const [large, small]: string[][] = [[], []];
  for (const entry of entries) {
    const [x, y] = place(entry);
    const isClear = (point: Point): boolean =>
      numbered.every(([a, b]) => Math.hypot(a - point[0], b - point[1]) > 1.8 * RADIUS);
    const steps = entry.role === 'subwoofer' || entry.role === 'direct' ? STEPS : STEPS.slice(0, 1);
    const at = steps.map(([right, down]): Point => [x + right, y + down]).find(isClear);
    if (!at) {
      small.push(element('g', {}, tooltip(entry), symbol(entry.role, [x, y], 3)));
      continue;
    }
    numbered.push(at);
    const style = entry.channel > 99 ? 'channel long' : 'channel';
    const label = entry.channel ? [text([at[0], at[1] + 3.5], String(entry.channel), style)] : [];
    large.push(element('g', {}, tooltip(entry), symbol(entry.role, at), ...label));
  }
  return [...small, ...large];
}
