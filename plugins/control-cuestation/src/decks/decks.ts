import { UserError, type ControlChange, type Host } from 'periphon/sdk';
import { Deck } from './deck.js';
import { clausesOf } from './media.js';
import { placeOf, TRACKS, unitPath } from './paths.js';
import type { Track } from './track.js';

/** The decks of every loaded project. One costs nothing until it is spoken of. */
export class Decks {
  private readonly units = new Map<string, Map<number, Deck>>();

  constructor(private readonly host: Host) {
    host.controls.subscribe((change) => this.follow(change));
  }

  deck(base: string, number: number): Deck {
    const unit = this.units.get(base) ?? new Map<number, Deck>();
    const deck = unit.get(number) ?? new Deck(this.host, base, number);
    this.units.set(base, unit.set(number, deck));
    return deck;
  }

  /** Those of one project, or of all. */
  list(base?: string): Deck[] {
    const decks = [...this.units.values()].flatMap((unit) => [...unit.values()]);
    return decks.filter((deck) => base === undefined || deck.base === base);
  }

  /** The deck that has a track on a source, by its number. */
  onChannel(base: string, channel: number): Deck | undefined {
    const isOn = ({ player }: Track): boolean => player?.path === `${base}/source/${channel}`;
    return this.list(base).find(({ tracks }) => tracks.some(isOn));
  }

  setTrackMedia(deck: Deck, track: Track, media: string): void {
    if (track.recording)
      throw new UserError(`track ${track.number} of deck ${deck.number} is being recorded`);
    this.choose(deck, track, media.trim(), track.check(media.trim()));
    deck.settle();
  }

  /** Stops the deck, and gives its first tracks the media of a list. The rest are emptied. */
  setDeckMedia(deck: Deck, list: string): void {
    const media = clausesOf(list);
    if (media.length > TRACKS) throw new UserError(`a deck has at most ${TRACKS} tracks`);
    const buses = media.map((one, i) => deck.track(i + 1).check(one));
    deck.command('stopped');
    for (const track of deck.tracks)
      this.choose(deck, track, media.at(track.number - 1) ?? '', buses.at(track.number - 1));
    deck.settle();
  }

  /** Takes up the decks of a project that was restored without a word to listeners. */
  resume(base: string): void {
    for (const path of this.host.controls.written(unitPath(base))) {
      const place = placeOf(path);
      if (place?.of === 'deck') this.deck(base, place.deck);
      if (place?.of === 'track') this.deck(base, place.deck).track(place.track);
    }
    for (const deck of this.list(base)) deck.settle();
  }

  unload(base: string): void {
    for (const deck of this.list(base)) deck.unload();
    this.units.delete(base);
  }

  /** The cues stop or fade the sound. A recording goes on: a panic must not cost the take. */
  masterStop(): void {
    for (const deck of this.list()) if (deck.status !== 'recording') deck.release();
  }

  /** Whether cues must leave the point alone. */
  isIsolated(path: string): boolean {
    const place = placeOf(path);
    if (!place || place.leaf === 'isolate' || !this.host.controls.describe(path)) return false;
    if ('deck' in place) return this.deck(place.base, place.deck).isolated;
    return Number(this.host.controls.get(`${unitPath(place.base)}/isolate`)) > 0;
  }

  /** A bus can follow one track, so the last to ask for it takes it. */
  private choose(deck: Deck, track: Track, media: string, bus: string | undefined): void {
    for (const owner of bus === undefined ? [] : this.list(deck.base)) {
      const other = owner.tracks.find((one) => one !== track && one.bus === bus);
      other?.choose('', undefined);
      if (other && owner !== deck) owner.settle();
    }
    track.choose(media, bus);
  }

  private follow({ path }: ControlChange): void {
    if (path.endsWith('/mute'))
      for (const deck of this.units.get(path.slice(0, -'/mute'.length))?.values() ?? [])
        deck.settle();
    const place = placeOf(path);
    if (!place || place.leaf.startsWith('kept/')) return;
    if (!('deck' in place)) {
      if (place.leaf === 'hold') for (const deck of this.list(place.base)) deck.settle();
      return;
    }
    const deck = this.deck(place.base, place.deck);
    if (place.leaf === 'hold') deck.settle();
    if (place.of !== 'track') return;
    const track = deck.track(place.track);
    track.follow(place.leaf);
    if (place.leaf === 'offset' && !track.recording) deck.retime(track);
    // Arming a track of a deck that records punches it in.
    if (place.leaf === 'enabled' || place.leaf === 'input') deck.settle();
  }
}
