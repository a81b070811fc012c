// JSON that is written a little at a time, and has a spelling for the infinities that JSON lacks.

/** Text beyond this leaves the heap, where a collection would have to move it. */
const PIECE_LENGTH = 8192;

const pack = (_key: string, value: unknown): unknown =>
  value === Infinity || value === -Infinity ? { $number: String(value) } : value;
const unpack = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && '$number' in value ? Number(value.$number) : value;

export const parseJson = (text: string): unknown => JSON.parse(text, unpack);

abstract class JsonPieces {
  private readonly pieces: Buffer[] = [];
  private empty = true;

  protected constructor(
    private text: string,
    private readonly closing: string,
  ) {}

  finish(): Buffer[] {
    return [...this.pieces, Buffer.from(this.text + this.closing)];
  }

  /** A value that is itself in pieces must be complete. */
  protected append(label: string, value: unknown): void {
    const nested = value instanceof JsonPieces;
    this.text += `${this.empty ? '' : ','}${label}${nested ? '' : JSON.stringify(value, pack)}`;
    this.empty = false;
    if (!nested && this.text.length < PIECE_LENGTH) return;
    this.pieces.push(Buffer.from(this.text), ...(nested ? value.finish() : []));
    this.text = '';
  }
}

export class JsonList extends JsonPieces {
  constructor() {
    super('[', ']');
  }

  add(item: unknown): void {
    this.append('', item);
  }
}

export class JsonMap extends JsonPieces {
  constructor(members: object = {}) {
    super('{', '}');
    for (const [key, value] of Object.entries(members)) this.add(key, value);
  }

  add(key: string, value: unknown): void {
    if (value !== undefined) this.append(`${JSON.stringify(key)}:`, value);
  }
}
