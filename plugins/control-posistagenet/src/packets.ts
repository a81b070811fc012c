// PosiStageNet 2: chunks within chunks, little-endian. @jwetzell/posistagenet is not used to read
// them, since it never returns from a chunk that it does not know.
import { UserError, type Message } from 'periphon/sdk';

export const POSITION = '/psn/position';
export const NAME = '/psn/name';
export const LONGEST_NAME = 128;

const Packet = { data: 0x6755, info: 0x6756 };
const Data = { trackers: 1, position: 0, validity: 3 };
const Info = { trackers: 2, name: 0 };
const HEADER = 0;
const MAJOR_VERSION_AT = 8;

type Chunk = readonly [id: number, body: Buffer];
type Decoded = Pick<Message, 'address' | 'args'>;

function first(bytes: Buffer): Chunk {
  const length = bytes.length < 4 ? 0 : bytes.readUInt16LE(2) & 0x7fff;
  if (4 + length > bytes.length) throw new UserError('a PosiStageNet chunk is cut short');
  return [bytes.readUInt16LE(0), bytes.subarray(4, 4 + length)];
}

function chunksIn(bytes: Buffer = Buffer.alloc(0)): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 0; at < bytes.length; at += 4 + chunks[chunks.length - 1][1].length)
    chunks.push(first(bytes.subarray(at)));
  return chunks;
}

function floats(id: number, bytes: Buffer, count: number): number[] {
  if (bytes.length < 4 * count) throw new UserError(`tracker ${id}'s numbers are cut short`);
  return Array.from({ length: count }, (_, i) => bytes.readFloatLE(4 * i));
}

/** Nothing for a tracker that its system has lost, so that its source holds still. */
function positionOf([id, body]: Chunk): Decoded[] {
  const fields = new Map(chunksIn(body));
  const [position, validity] = [fields.get(Data.position), fields.get(Data.validity)];
  if (!position || (validity && !(floats(id, validity, 1)[0] > 0))) return [];
  return [{ address: POSITION, args: [id, ...floats(id, position, 3)] }];
}

function nameOf([id, body]: Chunk): Decoded[] {
  const name = new Map(chunksIn(body)).get(Info.name)?.toString('utf8');
  if (name === undefined) return [];
  return [{ address: NAME, args: [id, name.replace(/\p{Cc}/gu, '').slice(0, LONGEST_NAME)] }];
}

export function decodePacket(datagram: Uint8Array): Decoded[] {
  const bytes = Buffer.from(datagram.buffer, datagram.byteOffset, datagram.length);
  const kind = bytes.length < 2 ? undefined : bytes.readUInt16LE(0);
  if (kind !== Packet.data && kind !== Packet.info)
    throw new UserError('it is not a packet of PosiStageNet 2');
  const parts = new Map(chunksIn(first(bytes)[1]));
  const version = parts.get(HEADER)?.at(MAJOR_VERSION_AT) ?? 2;
  if (version !== 2) throw new UserError(`it is of PosiStageNet ${version}, and only 2 is read`);
  return kind === Packet.data
    ? chunksIn(parts.get(Data.trackers)).flatMap(positionOf)
    : chunksIn(parts.get(Info.trackers)).flatMap(nameOf);
}
