import dgram from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';

// OSC written and read by hand, so that the tests do not share the host's codec.

export const oscString = (text: string) =>
  Buffer.concat([Buffer.from(text)], (Buffer.byteLength(text) + 4) & ~3);

export function int32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value | 0);
  return bytes;
}

function argument(tag: string, value: number | string | Buffer) {
  if (typeof value === 'object') return value;
  if (typeof value === 'string') return oscString(value);
  if (tag === 'i') return int32(value);
  const bytes = Buffer.alloc(tag === 'f' ? 4 : 8);
  if (tag === 'f') bytes.writeFloatBE(value);
  else if (tag === 'd') bytes.writeDoubleBE(value);
  else bytes.writeBigInt64BE(BigInt(value));
  return bytes;
}

/** `values` has one entry for each tag that carries data; a Buffer goes in as it is. */
export function message(address: string, tags = '', ...values: (number | string | Buffer)[]) {
  const carrying = tags.replace(/[TFNI[\]]/g, '');
  const data = values.map((value, i) => argument(carrying[i], value));
  return Buffer.concat([oscString(address), oscString(`,${tags}`), ...data]);
}

/** A message as `oscsend` takes it: the address, the type tags and the values. */
export function spelled(line: string) {
  const [address, tags = '', ...words] = line.split(' ');
  const carrying = tags.replace(/[TFNI]/g, '');
  const values = words.map((word, i) =>
    carrying[i] === 's' ? word : Number(word.replace('inf', 'Infinity')),
  );
  return message(address, tags, ...values);
}

export const prefixed = (packet: Buffer) => Buffer.concat([int32(packet.length), packet]);

/** `time` is in milliseconds since 1970. */
export function bundle(time: number | 'now', ...elements: Buffer[]) {
  const tag =
    time === 'now'
      ? [0, 1]
      : [Math.floor(time / 1000) + 2_208_988_800, ((time % 1000) / 1000) * 2 ** 32];
  return Buffer.concat([oscString('#bundle'), ...tag.map(int32), ...elements.map(prefixed)]);
}

export function slip(packet: Buffer) {
  const escape = (byte: number) =>
    byte === 0xc0 ? [0xdb, 0xdc] : byte === 0xdb ? [0xdb, 0xdd] : [byte];
  return Buffer.from([0xc0, ...[...packet].flatMap(escape), 0xc0]);
}

/** A message of `i`, `f` and `s` arguments, as `[address, tags, ...values]`. */
export function readMessage(bytes: Buffer) {
  let at = 0;
  const text = () => {
    const [start, end] = [at, bytes.indexOf(0, at)];
    at = (end + 4) & ~3;
    return bytes.toString('utf8', start, end);
  };
  const [address, tags] = [text(), text().slice(1)];
  const values = [...tags].map((tag) => {
    if (tag === 's') return text();
    if (tag === 'h') return Number(bytes.readBigInt64BE((at += 8) - 8));
    const number = bytes[tag === 'f' ? 'readFloatBE' : 'readInt32BE']((at += 4) - 4);
    if (tag !== 'b') return number;
    const start = (at += (number + 3) & ~3) - ((number + 3) & ~3);
    return bytes.toString('hex', start, start + number);
  });
  return [address, tags, ...values];
}

/** A UDP socket on loopback that keeps what it receives, and lasts for the current test. */
export async function udpClient({ port = 0, ip = '127.0.0.1' } = {}) {
  const socket = dgram.createSocket('udp4');
  const received: Buffer[] = [];
  socket.on('message', (datagram) => received.push(datagram));
  await once(socket.bind(port, ip), 'listening');
  onTestFinished(() => void socket.close());
  return {
    received,
    port: socket.address().port,
    send: (to: number, data: Buffer | string) =>
      new Promise((resolve) => socket.send(data, to, '127.0.0.1', resolve)),
  };
}

/** A TCP connection on loopback that keeps what it receives, and lasts for the current test. */
export async function tcpClient(port: number, localAddress?: string) {
  const socket = net.connect({ port, host: '127.0.0.1', localAddress, noDelay: true });
  const chunks: Buffer[] = [];
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return { socket, closed, received: () => Buffer.concat(chunks) };
}
