import type { Frames, Hertz, Seconds } from 'periphon/sdk';
import type { Mark, Trust } from '../follower.js';
import { countOf, rateCounting, type FrameRate } from '../service/index.js';
import { PIECES, QUARTER_FRAME, readTime, timeIn } from './messages.js';

/** Messages come late by milliseconds, and in a heap after either end has been busy. */
const TRUST: Trust = { jitter: 3e-3, wander: 5e-5, gate: 0.012, patience: 0.25, lock: 4 };
/** After this long a silence, a piece does not follow the one before, whatever its number. */
const SILENCE: Seconds = 0.25;

export interface MtcListener {
  onMark(mark: Mark): void;
  onLocate(time: Seconds, rate: FrameRate): void;
}

interface Place {
  /** Quarter frames since midnight. */
  readonly quarter: number;
  readonly rate: FrameRate;
}

const isAt = (place: Place | undefined, quarter: number, rate: FrameRate): boolean =>
  place?.quarter === quarter && place.rate === rate;

/** From MIDI messages to marks: one for each quarter frame, once eight have told the time. */
export class MtcReader {
  private readonly bytes = new Uint8Array(PIECES / 2);
  private last = { piece: -1, frame: -Infinity };
  /** How many pieces have come in order. */
  private run = 0;
  private place: Place | undefined;
  /** A time that differed from the count. Pieces from either side of a jump spell one that never was. */
  private doubted: Place | undefined;

  constructor(
    private readonly sampleRate: Hertz,
    private readonly preferred: () => FrameRate | undefined,
    private readonly listener: MtcListener,
  ) {}

  /** Passes over what is not MTC, and throws a `UserError` for a time that cannot be. */
  receive(message: Uint8Array, frame: Frames): void {
    if (message[0] === QUARTER_FRAME) return this.onPiece(message[1] >> 4, message[1] & 15, frame);
    const bytes = timeIn(message);
    if (!bytes) return;
    const { quarter, rate } = this.placeOf(bytes);
    // Some senders repeat the time in full as they run.
    const isRunning = this.place && frame - this.last.frame < SILENCE * this.sampleRate;
    if (isRunning && Math.abs(quarter - (this.place?.quarter ?? 0)) <= PIECES) return;
    [this.run, this.place] = [0, undefined];
    this.listener.onLocate((quarter / 4) * rate.period, rate);
  }

  private placeOf(bytes: Uint8Array): Place {
    const { label, rate: said } = readTime(bytes);
    const rate = rateCounting(said.count, said.drop, this.preferred());
    return { quarter: 4 * countOf(label, rate), rate };
  }

  private onPiece(piece: number, half: number, frame: Frames): void {
    const { bytes, last } = this;
    this.last = { piece, frame };
    if (piece !== (last.piece + 1) % PIECES || frame - last.frame > SILENCE * this.sampleRate)
      [this.run, this.place] = [0, undefined];
    bytes[piece >> 1] = piece & 1 ? bytes[piece >> 1] | (half << 4) : half;
    this.place &&= { ...this.place, quarter: this.place.quarter + 1 };
    const sure = ++this.run >= PIECES && piece === PIECES - 1 && this.takesNewTime();
    if (!this.place) return;
    const { quarter, rate } = this.place;
    this.listener.onMark({ frame, time: (quarter / 4) * rate.period, rate, sure, trust: TRUST });
  }

  private takesNewTime(): boolean {
    const { quarter: first, rate } = this.placeOf(this.bytes);
    const [quarter, { place, doubted }] = [first + PIECES - 1, this];
    if (isAt(place, quarter, rate)) return false;
    this.doubted = { quarter, rate };
    if (place && !isAt(doubted, quarter - PIECES, rate)) return false;
    this.place = { quarter, rate };
    return true;
  }
}
