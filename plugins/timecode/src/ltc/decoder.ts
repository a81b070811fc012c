import type { Frames, Hertz, Seconds } from 'periphon/sdk';
import { EdgeFinder } from './edges.js';
import { readWord, SYNC, WORD_BITS, type WordContent } from './word.js';

export interface Word extends WordContent {
  /** The mean of the frames on which its bits begin, which is far steadier than any one edge. */
  readonly centre: Frames;
  readonly length: Frames;
}

/** How far through a word its `centre` is. */
export const CENTRE = (WORD_BITS - 1) / 2 / WORD_BITS;

/** Going by this half bit, it tells ones from zeros from 20 to 35 frames a second. */
const USUAL_HALF: Seconds = 1 / (2 * WORD_BITS * 27);
/** With no word for this long, it forgets the speed that it had followed. */
const FORGET: Seconds = 0.25;

/** From samples to words. A zero is one long gap between edges, and a one is two short ones. */
export class LtcDecoder {
  private readonly edges: EdgeFinder;
  /** The latest bits, and the frame on which each began. */
  private readonly bits = new Uint8Array(WORD_BITS);
  private readonly starts = new Float64Array(WORD_BITS);
  /** How many have come with no fault between them. */
  private count = 0;
  private latest = 0;
  private edge: Frames = -Infinity;
  /** Set between the two halves of a one. */
  private begun: Frames | undefined;
  private lastWord = { end: -Infinity, half: 0 };

  constructor(
    private readonly sampleRate: Hertz,
    private readonly onWord: (word: Word) => void,
  ) {
    this.edges = new EdgeFinder(sampleRate, (frame) => this.onEdge(frame));
  }

  write(samples: Float32Array, frame: Frames): void {
    this.edges.write(samples, frame);
  }

  private onEdge(frame: Frames): void {
    const { edge, begun, lastWord, sampleRate } = this;
    const isFollowing = frame - lastWord.end < FORGET * sampleRate;
    const halves = (frame - edge) / (isFollowing ? lastWord.half : USUAL_HALF * sampleRate);
    this.edge = frame;
    this.begun = undefined;
    if (!(halves > 0.3 && halves < 3.2)) this.count = 0;
    else if (halves > 1.45) {
      // Half a one before a zero: the ones so far were paired wrongly.
      if (begun !== undefined) this.count = 0;
      this.onBit(0, edge, frame);
    } else if (begun === undefined) this.begun = edge;
    else this.onBit(1, begun, frame);
  }

  private onBit(bit: number, start: Frames, end: Frames): void {
    const { bits, starts } = this;
    bits[this.count % WORD_BITS] = bit;
    starts[this.count % WORD_BITS] = start;
    this.latest = ((this.latest << 1) | bit) & 0xffff;
    if (++this.count < WORD_BITS || this.latest !== SYNC) return;
    const first = this.count % WORD_BITS;
    this.count = 0;
    const content = readWord((place) => bits[(first + place) % WORD_BITS]);
    if (!content) return;
    const length = end - starts[first];
    this.lastWord = { end, half: length / (2 * WORD_BITS) };
    let sum = 0;
    for (let i = 0; i < WORD_BITS; i++) sum += starts[i];
    this.onWord({ label: content.label, drop: content.drop, centre: sum / WORD_BITS, length });
  }
}
