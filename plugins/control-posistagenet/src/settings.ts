import {
  chosenWord,
  expectNumber,
  onlyWord,
  readSection,
  StageFrame,
  UserError,
} from 'periphon/sdk';
import type { Atom, Origin, Seconds, ShowInfo } from 'periphon/sdk';

export const SECTION = 'PosiStageNet';
export const TRACKER_ID = { min: 0, max: 65_535, integer: true };

/** Each is a number or a name. */
export interface Pairing {
  readonly tracker: Atom;
  readonly source: Atom;
  readonly origin: Origin;
}

export interface TrackerSettings {
  readonly pairings: readonly Pairing[];
  /** What a source that has no pairing shares with its tracker. */
  readonly follow: 'id' | 'name' | 'none';
  readonly smoothing: Seconds;
  readonly frame: StageFrame;
  readonly group?: string;
}

function readGroup(words: readonly Atom[]): string {
  const group = words.join(' ');
  const parts = /^\d+(\.\d+){3}$/.test(group) ? group.split('.').map(Number) : [];
  if (parts[0] >= 224 && parts[0] <= 239 && parts.every((part) => part < 256)) return group;
  throw new UserError(`"${group}" is not a multicast group`, 'Most senders use 236.10.10.10.');
}

export function readSettings(show: Pick<ShowInfo, 'settings'>): TrackerSettings {
  // Its y is up, and its z is depth.
  const frame = new StageFrame('x z y');
  const pairings: Pairing[] = [];
  const given: { follow?: TrackerSettings['follow']; smoothing?: number; group?: string } = {};
  readSection(show, SECTION, {
    Tracker: (words, origin) => {
      const [tracker, source] = words;
      if (words.length !== 2) {
        throw new UserError(
          "Tracker takes a tracker's ID or name, then a source's number or name",
          'Put a name that has spaces in quotes.',
        );
      }
      if (typeof tracker === 'number') expectNumber(tracker, "the tracker's ID", TRACKER_ID);
      pairings.push({ tracker, source, origin });
    },
    Follow: (words) => (given.follow = chosenWord(words, 'Follow', ['id', 'name', 'none'])),
    Smoothing: (words) =>
      (given.smoothing = expectNumber(onlyWord(words), 'Smoothing', { min: 0, max: 10_000 })),
    Group: (words) => (given.group = readGroup(words)),
    ...frame.readers,
  });
  const { follow = pairings.length > 0 ? 'none' : 'id', smoothing = 100, group } = given;
  return { pairings, follow, smoothing: smoothing / 1000, frame, group };
}
