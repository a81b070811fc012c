import dgram from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { toProblem, type Logger, type OscArgument } from '../../sdk/index.js';
import { hostAndPort, isLoopback } from './addresses.js';
import { Client, NOT_ALLOWED, type Endpoint } from './endpoint.js';
import { Lane, type Job } from './inbox.js';
import { NETWORK_LIMITS } from './limits.js';
import { membership } from './multicast.js';
import { encodeOsc } from './osc.js';
import { datagramLines } from './text.js';

/** Roughly what a waiting datagram holds besides its bytes. */
const OVERHEAD_BYTES = 512;
/** What IPv4 leaves for a datagram's contents. */
const LARGEST_DATAGRAM = 65_507;

const socketFor = (ip: string, reuseAddr = false): dgram.Socket =>
  dgram.createSocket({ type: isIPv6(ip) ? 'udp6' : 'udp4', reuseAddr });

class UdpClient extends Client {
  readonly lane = new Lane();
  backlog = 0;

  constructor(
    endpoint: Endpoint,
    private readonly socket: dgram.Socket,
    private readonly remote: dgram.RemoteInfo,
  ) {
    super(endpoint, remote.address, remote.port);
  }

  protected write(packet: Buffer): boolean {
    if (packet.length > LARGEST_DATAGRAM) {
      this.endpoint.refuse(this, 'the answer is too long for UDP; ask over TCP');
      return false;
    }
    try {
      if (this.socket.getSendQueueSize() > NETWORK_LIMITS.unsentBytes) return false;
      this.socket.send(packet, this.port, this.remote.address);
      return true;
    } catch {
      // The port has closed, or the datagram claimed to come from port 0.
      return false;
    }
  }
}

/** Some systems refuse a size beyond their own limit, where Linux gives what it can. */
function enlargeReceiveBuffer(socket: dgram.Socket, bytes: number): void {
  try {
    if (socket.getRecvBufferSize() < bytes) socket.setRecvBufferSize(bytes);
  } catch {
    enlargeReceiveBuffer(socket, bytes / 2);
  }
}

/** Opens the port, and resolves to a function that closes it. */
export async function listenUdp(
  endpoint: Endpoint,
  bind: string,
  port: number,
): Promise<() => Promise<void>> {
  const { inbox, allows } = endpoint.services;
  const waiting = new Map<string, UdpClient>();
  let backlog = 0;

  function* handle(datagram: Buffer, client: UdpClient, key: string): Job {
    let packets: Buffer[] = [];
    try {
      packets = endpoint.listener.format === 'text' ? datagramLines(datagram) : [datagram];
    } catch (error) {
      endpoint.refuse(client, toProblem(error).message);
    }
    for (let i = 0; i < packets.length; i++) {
      if (i > 0) yield false;
      yield* endpoint.deliver(packets[i], client);
    }
    backlog -= datagram.length + OVERHEAD_BYTES;
    client.backlog -= datagram.length + OVERHEAD_BYTES;
    if (client.backlog === 0) waiting.delete(key);
  }

  function take(socket: dgram.Socket, datagram: Buffer, remote: dgram.RemoteInfo): void {
    const key = `${remote.port} ${remote.address}`;
    const client = waiting.get(key) ?? new UdpClient(endpoint, socket, remote);
    if (!allows(client.ip)) return endpoint.refuse(client, NOT_ALLOWED);
    const { senderBacklogBytes, portBacklogBytes } = NETWORK_LIMITS;
    if (client.backlog > senderBacklogBytes || backlog > portBacklogBytes) {
      return endpoint.refuse(client, 'messages are arriving faster than they can be handled');
    }
    backlog += datagram.length + OVERHEAD_BYTES;
    client.backlog += datagram.length + OVERHEAD_BYTES;
    waiting.set(key, client);
    inbox.add(client.lane, handle(datagram, client, key));
  }

  const { listener } = endpoint;
  const group = listener.format === 'bytes' ? listener.group : undefined;
  const joining = group === undefined ? undefined : { group, ...membership(bind, group) };
  // Others on this machine may follow the same group.
  const sockets = [socketFor(bind, joining !== undefined)];
  if (joining?.bind) sockets.push(socketFor(joining.bind, true));
  const close = async (): Promise<void> => {
    await Promise.all(sockets.map((socket) => new Promise<void>((done) => socket.close(done))));
  };
  try {
    for (const [i, socket] of sockets.entries()) {
      socket.on('message', (datagram, remote) => take(socket, datagram, remote));
      await once(socket.bind(port, i === 0 ? bind : joining?.bind), 'listening');
      // From here on, an error is about one datagram to or from a client that has gone.
      socket.on('error', () => undefined);
      enlargeReceiveBuffer(socket, NETWORK_LIMITS.receiveBufferBytes);
    }
    joining?.interfaces.forEach((address) => sockets.at(-1)?.addMembership(joining.group, address));
  } catch (error) {
    await close();
    throw error;
  }
  return close;
}

/** Sends datagrams that answer no connection. */
export class UdpSender {
  /** By local address. Traffic that stays on this machine opens no port to the outside. */
  private readonly sockets = new Map<string, dgram.Socket>();
  private failing = false;
  private unsent = 0;

  constructor(private readonly log: Logger) {}

  send(ip: string, port: number, address: string, args: readonly OscArgument[]): void {
    const report = (error: unknown): void => {
      if (error && !this.failing) {
        const cause = toProblem(error).message;
        this.log.warn(`cannot send ${address} to ${hostAndPort(ip, port)}: ${cause}`);
      }
      this.failing = Boolean(error);
    };
    try {
      if (this.unsent > NETWORK_LIMITS.unsentBytes) return report('too much is waiting to go out');
      const packet = encodeOsc(address, args);
      this.socketTo(ip).send(packet, port, ip, (error) => {
        this.unsent -= packet.length;
        report(error);
      });
      this.unsent += packet.length;
    } catch (error) {
      report(error);
    }
  }

  close(): void {
    for (const socket of this.sockets.values()) socket.close();
    this.sockets.clear();
  }

  private socketTo(ip: string): dgram.Socket {
    const [loopback, any] = isIPv6(ip) ? ['::1', '::'] : ['127.0.0.1', '0.0.0.0'];
    const local = isLoopback(ip) || ip === 'localhost' ? loopback : any;
    const known = this.sockets.get(local);
    if (known) return known;
    const socket = socketFor(local).unref();
    socket.on('error', ({ message }) => this.log.warn(`cannot send from ${local}: ${message}`));
    this.sockets.set(local, socket);
    return socket.bind(0, local, () => socket.setBroadcast(true));
  }
}
