import type { DecodedBlock, DecodedSound, EncodedFile, SoundInfo } from './decoder.js';
import type { Frames, Seconds } from './units.js';

/** What a codec gave: every channel from frame `start`, at any length. */
export interface DecodedPiece {
  readonly start: Frames;
  readonly channelData: readonly Float32Array[];
}

/** A codec that can only go forward from where it was started. */
export interface RunDecoder extends SoundInfo {
  /** The codec is started afresh at each multiple of this. Infinity if it cannot seek. */
  readonly runFrames: Frames;
  /** For a codec with no checksum: a larger sample is taken for damage, and its block is silent. */
  readonly ceiling?: number;
  /**
   * [reader] Starts a new codec, early enough to have settled by frame `start`, and yields what it
   * decodes, in order. A stretch that it leaves out is reported as damaged.
   */
  piecesFrom(start: Frames): AsyncGenerator<DecodedPiece, void>;
}

const BLOCK_FRAMES = 8192;
/** Playheads in one opening of a file, such as a loop's start and its end. */
const MAX_CURSORS = 4;
/** A codec holds memory or a process, so one that is left this long is ended. */
const IDLE: Seconds = 5;
/** A codec that has come further than this would take too long to start again, and is kept. */
const CHEAP_RESTART: Seconds = 120;
/** A container may overstate the length by a packet or two, which are then silent. */
const SHORTFALL: Seconds = 0.1;

function exceeds(samples: Float32Array, ceiling: number): boolean {
  for (let i = 0; i < samples.length; i++) if (Math.abs(samples[i]) > ceiling) return true;
  return false;
}

/** One codec on its way through one run. */
class Cursor {
  /** The start of the last block that was made. No earlier one can be. */
  position: Frames;
  private made: { block: DecodedBlock | undefined } | undefined;
  private piece: DecodedPiece | undefined;
  private idle: ReturnType<typeof setTimeout> | undefined;
  private readonly pieces: AsyncGenerator<DecodedPiece, void>;

  constructor(
    private readonly decoder: RunDecoder,
    readonly runStart: Frames,
  ) {
    this.position = runStart;
    this.pieces = decoder.piecesFrom(runStart);
  }

  /** Undefined if any of it is missing. */
  async blockAt(start: Frames, end: Frames): Promise<DecodedBlock | undefined> {
    clearTimeout(this.idle);
    if (this.made && this.position === start) return this.made.block;
    this.position = start;
    this.made = { block: await this.gather(start, end) };
    return this.made.block;
  }

  whenIdle(action: () => void): void {
    if (this.position - this.runStart > CHEAP_RESTART * this.decoder.sampleRate) return;
    this.idle = setTimeout(action, 1000 * IDLE);
    this.idle.unref();
  }

  async end(): Promise<void> {
    clearTimeout(this.idle);
    await this.pieces.return().catch(() => undefined);
  }

  private async gather(start: Frames, end: Frames): Promise<DecodedBlock | undefined> {
    const { channels, frames, sampleRate, ceiling } = this.decoder;
    const samples = Array.from({ length: channels }, () => new Float32Array(end - start));
    for (let at = start; at < end;) {
      this.piece ??= (await this.pieces.next()).value ?? undefined;
      if (!this.piece && frames - at <= SHORTFALL * sampleRate) break;
      if (!this.piece || this.piece.start > at) return undefined;
      const { start: from, channelData } = this.piece;
      const pieceEnd = from + channelData[0].length;
      if (pieceEnd > at) {
        const to = Math.min(pieceEnd, end);
        for (let c = 0; c < channels; c++) {
          samples[c].set(channelData[c].subarray(at - from, to - from), at - start);
        }
        at = to;
      }
      if (pieceEnd <= at) this.piece = undefined;
    }
    if (ceiling !== undefined && samples.some((one) => exceeds(one, ceiling))) return undefined;
    const copy: DecodedBlock['copy'] = (channel, offset, out) =>
      out.set(samples[channel].subarray(offset, offset + out.length));
    return { start, end, copy };
  }
}

/**
 * Makes a codec with memory, such as MP3's, seekable. The file is cut into fixed runs, and a frame
 * is always reached from the start of its run, so the samples cannot depend on the order of reads.
 */
export function decodeInRuns(file: EncodedFile, decoder: RunDecoder): DecodedSound {
  const { runFrames, frames, sampleRate } = decoder;
  /** The one that was used longest ago comes first. */
  const cursors = new Set<Cursor>();
  const drop = (cursor: Cursor): Promise<void> => (cursors.delete(cursor), cursor.end());

  async function cursorFor(runStart: Frames, start: Frames): Promise<Cursor> {
    const cursor =
      [...cursors]
        .filter((one) => one.runStart === runStart && one.position <= start)
        .sort((a, b) => b.position - a.position)
        .at(0) ?? new Cursor(decoder, runStart);
    cursors.delete(cursor);
    if (cursors.size >= MAX_CURSORS) await drop([...cursors][0]);
    cursors.add(cursor);
    return cursor;
  }

  async function decode(position: Frames): Promise<DecodedBlock> {
    const runStart = position - (position % runFrames);
    const runEnd = Math.min(runStart + runFrames, frames);
    const start = position - ((position - runStart) % BLOCK_FRAMES);
    const end = Math.min(start + BLOCK_FRAMES, runEnd);
    const cursor = await cursorFor(runStart, start);
    const block = await cursor.blockAt(start, end).catch(async (error: unknown) => {
      await drop(cursor);
      throw error;
    });
    if (block && end === runEnd) await drop(cursor);
    else cursor.whenIdle(() => void drop(cursor));
    if (block) return block;
    throw file.damaged(`the sound at ${(start / sampleRate).toFixed(2)} s cannot be decoded`);
  }

  const { channels, speakers, bFormat, loops } = decoder;
  const close = async (): Promise<void> => void (await Promise.all([...cursors].map(drop)));
  return { channels, frames, sampleRate, speakers, bFormat, loops, decode, close };
}
