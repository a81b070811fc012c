import type { NamedPoint, PointNaming } from 'periphon-cues/service';
import { formatAddress, isAddress, parseAddress } from './address.js';
import { formatPoint, type Point, type Points } from './points.js';
import { unitOf } from './values.js';

export const toNamedPoint = (point: Point): NamedPoint => ({
  name: formatPoint(point),
  paths: point.paths,
  unit: unitOf(point.kind),
});

/** CueStation's addresses and units, for cue files and verbs. */
export function namingOf(points: Points): PointNaming {
  return {
    parse(text) {
      if (!isAddress(text)) return undefined;
      const sets = parseAddress(text);
      return {
        text: formatAddress(sets),
        projects: sets.flatMap(({ project }) => project ?? []),
        swappable: sets.some(({ kind }) => kind.path.includes('/param/')),
        find: (home) => points.find(sets, home).map(toNamedPoint),
      };
    },
    pointAt(path, home) {
      const point = points.at(path, home);
      return point && toNamedPoint(point);
    },
  };
}
