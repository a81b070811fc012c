import { createLayout, LAYOUT_PRESETS, presetLayout, UserError } from '../sdk/index.js';
import type { Layout, SpeakerDescription } from '../sdk/index.js';

export const DEFAULT_LAYOUTS = ['stereo', 'quad', '5.1', 'ring 8', 'ring 32', '7.1.4', 'dome'];

/** Too few speakers to judge panning on, yet a patch that accepts them must stay finite. */
export const DEGENERATE_LAYOUTS = ['ring 1', 'ring 2'];

function ring(count: number, elevation: number, first: number): SpeakerDescription[] {
  return Array.from({ length: count }, (_, i) => ({
    azimuth: first - (360 * i) / count,
    elevation,
  }));
}

/** As real domes are, it is open below and its lowest ring is above the ear. */
const DOME = [...ring(8, 13, 22.5), ...ring(6, 45, 0), ...ring(1, 90, 0)];

export function kitLayout(layout: string | Layout): Layout {
  if (typeof layout !== 'string') return layout;
  const found =
    layout === 'dome' ? createLayout({ name: 'dome', speakers: DOME }) : presetLayout(layout);
  if (found) return found;
  throw new UserError(
    `the kit has no layout "${layout}"`,
    `Use one of: ${[...LAYOUT_PRESETS, 'dome'].join(', ')}.`,
  );
}
