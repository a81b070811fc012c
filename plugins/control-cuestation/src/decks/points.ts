import os from 'node:os';
import { isLoaded } from 'periphon-cues/service';
import { BLOCK_FRAMES, boolean, choice, float, integer, parseTimecode } from 'periphon/sdk';
import type { ControlValue, Host, PointDeclaration } from 'periphon/sdk';
import { GAIN, ISOLATE, LABEL } from '../points/declarations.js';
import { PHASES, STATUSES, TRANSPORTS, type Deck, type Status } from './deck.js';
import type { Decks } from './decks.js';
import { FOR_EVER, MOST_LOOPS, placeOf } from './paths.js';
import { AS_DECLARED, type Track } from './track.js';

type Declarations = Readonly<Record<string, PointDeclaration>>;

const LONGEST = Number.MAX_SAFE_INTEGER;
const COUNT = integer({ min: 0, max: LONGEST, default: 0 });
const FRAME = integer({ min: -LONGEST, max: LONGEST, default: 0 });
const INDEX = integer({ min: -1, max: LONGEST, default: -1 });
const LOOPS = integer({ min: FOR_EVER, max: MOST_LOOPS, default: 0 });
const HOLD = ISOLATE;

const through = (
  declaration: PointDeclaration,
  get: () => ControlValue,
  set: (value: ControlValue) => void,
): PointDeclaration => ({ ...declaration, through: { get, set } });

function unitPoints(host: Host, base: string): Declarations {
  const load = (): number => host.status().projects.find((one) => one.base === base)?.load ?? 0;
  const memory = (): number => host.status().memory.engine + host.status().memory.host;
  return {
    hold: HOLD,
    isolate: ISOLATE,
    timecode: boolean({ default: true }),
    'path/media': LABEL,
    'path/record': { type: 'text', default: 'recordings' },
    dropped: { ...COUNT, read: () => host.status().underruns.disk * BLOCK_FRAMES },
    load: { ...float({ min: 0, max: 1, default: 0 }), read: () => Math.min(1, load()) },
    memory: { ...COUNT, read: () => memory() / 1024 },
    'memory/total': { ...COUNT, read: () => os.totalmem() / 1024 },
  };
}

function channelPoints(deck: () => Deck | undefined): Declarations {
  return {
    deck: { ...INDEX, read: () => (deck()?.number ?? 0) - 1 },
    status: { ...choice(STATUSES), read: () => deck()?.status ?? 'stopped' },
  };
}

function deckPoints({ controls }: Host, decks: Decks, deck: () => Deck): Declarations {
  const media = (): string => {
    const all: string[] = [];
    for (const { number, media } of deck().tracks) if (media) all[number - 1] = media;
    return all.join('; ');
  };
  const command = (status: Status): void =>
    deck().command(status === 'waiting' ? 'playing' : status);
  return {
    label: LABEL,
    key: LABEL,
    hold: HOLD,
    isolate: ISOLATE,
    media: through(LABEL, media, (list) => decks.setDeckMedia(deck(), String(list))),
    status: through(
      choice(STATUSES),
      () => deck().status,
      (status) => command(status as Status),
    ),
    position: through(
      COUNT,
      () => deck().position,
      (frame) => deck().seek(Number(frame)),
    ),
    duration: { ...COUNT, read: () => deck().length },
    timecode: through(
      LABEL,
      () => controls.get(`${deck().path}/kept/timecode`),
      (text) => {
        if (text !== '') parseTimecode(String(text), "a deck's time code");
        controls.set(`${deck().path}/kept/timecode`, text);
      },
    ),
    'kept/timecode': LABEL,
    'kept/transport': choice(TRANSPORTS),
    'kept/phase': choice(PHASES),
    'kept/position': COUNT,
    'kept/origin': FRAME,
  };
}

function trackPoints(decks: Decks, deck: () => Deck, track: () => Track): Declarations {
  const channel = (): number => Number(track().player?.path.split('/').at(-1) ?? 0) - 1;
  return {
    label: LABEL,
    input: LABEL,
    enabled: boolean({ default: true }),
    offset: FRAME,
    gain: GAIN,
    azimuth: float({ min: -180, max: 180, default: 0 }),
    elevation: float({ min: -90, max: 90, default: 0 }),
    media: through(
      LABEL,
      () => track().media,
      (media) => decks.setTrackMedia(deck(), track(), String(media)),
    ),
    loops: through(
      LOOPS,
      () => track().loopsLeft(deck().underWay),
      (loops) => track().setLoopsLeft(Number(loops), deck().underWay),
    ),
    duration: { ...COUNT, read: () => track().length(deck().underWay) },
    streams: { ...COUNT, read: () => track().player?.channels ?? 0 },
    channel: { ...INDEX, read: channel },
    'kept/media': LABEL,
    'kept/bus': LABEL,
    'kept/loaded': LABEL,
    'kept/loops': { ...LOOPS, min: AS_DECLARED, default: AS_DECLARED },
  };
}

/** The store keeps what this gives, so each point looks its deck up when it is used. */
export function declare(host: Host, decks: Decks, path: string): PointDeclaration | undefined {
  const place = placeOf(path);
  const project = place && host.projects.get(place.base);
  if (!place || !project || !isLoaded(project)) return undefined;
  const { base, leaf } = place;
  const pick = (points: Declarations): PointDeclaration | undefined =>
    Object.hasOwn(points, leaf) ? points[leaf] : undefined;
  if (place.of === 'unit') return pick(unitPoints(host, base));
  if (place.of === 'channel')
    return pick(channelPoints(() => decks.onChannel(base, place.channel)));
  const deck = (): Deck => decks.deck(base, place.deck);
  if (place.of === 'deck') return pick(deckPoints(host, decks, deck));
  return pick(trackPoints(decks, deck, () => deck().track(place.track)));
}

/** Where a deck has got to, and what is the operator's own. */
export function isOutsideTheMix(path: string): boolean {
  return /^(kept\/|(status|position|hold|isolate)$)/.test(placeOf(path)?.leaf ?? '');
}
