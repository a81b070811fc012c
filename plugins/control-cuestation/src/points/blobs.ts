import { UserError, type Projects } from 'periphon/sdk';
import type { AddressSet } from './address.js';
import { indexCount, KINDS, wordsOf, type PointKind } from './kinds.js';
import type { Point } from './points.js';
import { DEFAULT_TOKENS, type Tokens } from './tokens.js';

const MAX_ENTRIES = 8;
const KIND_BY_WORDS = new Map(KINDS.map((kind) => [wordsOf(kind).join(' '), kind]));

interface Decoded {
  readonly kind: PointKind;
  readonly project?: string;
  readonly indices: readonly number[];
}

/** Address blobs: big-endian 16-bit numbers, the words' tokens first, then indices from 0. */
export class Blobs {
  private tokens = DEFAULT_TOKENS;
  private words = new Map<number, string>();

  constructor(private readonly projects: Pick<Projects, 'list'>) {
    this.use(DEFAULT_TOKENS);
  }

  use(tokens: Tokens): void {
    this.tokens = tokens;
    this.words = new Map([...tokens].map(([word, token]) => [token, word]));
  }

  encode({ kind, project, indices }: Point): Uint8Array {
    const words = project ? ['Project', ...wordsOf(kind)] : wordsOf(kind);
    const entries = [
      ...words.map((word) => this.tokens.get(word) ?? 0),
      ...(project ? [this.projects.list().findIndex(({ base }) => base === project)] : []),
      ...indices.map((index) => index - 1),
    ];
    while (entries.at(-1) === 0) entries.pop();
    const bytes = Buffer.alloc(2 * entries.length);
    entries.forEach((entry, place) => bytes.writeInt16BE(entry, 2 * place));
    return bytes;
  }

  /** As `blocks`, each pair of blobs gives the corners of a block, and an odd one out is itself. */
  decode(blobs: readonly Uint8Array[], blocks: boolean): AddressSet[] {
    const addresses = blobs.map((blob) => this.decodeOne(blob));
    const sets: AddressSet[] = [];
    for (let at = 0; at < addresses.length; at += blocks ? 2 : 1) {
      const { kind, project, indices } = addresses[at];
      const last = (blocks && addresses.at(at + 1)) || addresses[at];
      if (last.kind !== kind || last.project !== project) {
        throw new UserError(
          `a block cannot run from "${kind.template}" to "${last.kind.template}"`,
          'Both blobs of a pair need the same tokens and project.',
        );
      }
      sets.push({ kind, project, slots: indices.map((first, i) => [[first, last.indices[i]]]) });
    }
    return sets;
  }

  private decodeOne(blob: Uint8Array): Decoded {
    if (blob.length === 0 || blob.length % 2 === 1 || blob.length > 2 * MAX_ENTRIES) {
      throw new UserError(
        `an address blob cannot be ${blob.length} bytes long`,
        `It holds 1 to ${MAX_ENTRIES} numbers of two bytes each.`,
      );
    }
    const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
    const entries = Array.from({ length: blob.length / 2 }, (_, i) => view.getInt16(2 * i));
    const refuse = (why: string): UserError =>
      new UserError(
        `the address blob {${entries.join(', ')}} ${why}`,
        'docs/cuestation.md lists the tokens, and shows how to renumber them.',
      );
    const tokens = entries.filter((entry) => entry < 0);
    const numbers = entries.slice(tokens.length);
    if (numbers.some((entry) => entry < 0)) throw refuse('has a token after an index');
    const words = tokens.map((token) => this.words.get(token) ?? `<unknown token ${token}>`);
    const prefixed = words[0] === 'Project';
    const kind = KIND_BY_WORDS.get(words.slice(prefixed ? 1 : 0).join(' '));
    if (!kind) throw refuse(`reads "${words.join(' ')}", which is not a control point`);
    const project = prefixed ? this.projects.list().at(numbers.shift() ?? 0)?.base : undefined;
    if (prefixed && !project) throw refuse('names a project that the show does not have');
    const count = indexCount(kind);
    if (words.at(-1) !== 'Isolate' && numbers.slice(count).some((entry) => entry !== 0)) {
      throw refuse(`has too many indices for "${kind.template}"`);
    }
    const indices = Array.from({ length: count }, (_, i) => (numbers.at(i) ?? 0) + 1);
    return { kind, project, indices };
  }
}
