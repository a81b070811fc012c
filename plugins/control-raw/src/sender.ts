import dgram from 'node:dgram';
import net from 'node:net';
import type { Destination } from 'periphon-cues/service';
import type { Logger, Milliseconds, Origin } from 'periphon/sdk';

/** How long a peer has to take a connection or data, and how long an unused one is kept. */
const PATIENCE: Milliseconds = 3000;
const MOST_WAITING_BYTES = 65_536;
const MOST_SOCKETS = 256;

/** Sends and forgets. Nothing is tried twice, since a shutter that opens late is worse than none. */
export class RawSender {
  private readonly connections = new Map<string, net.Socket>();
  private readonly datagrams = new Map<string, dgram.Socket>();

  constructor(
    private readonly log: Pick<Logger, 'warn'>,
    private readonly patience = PATIENCE,
  ) {}

  udp({ host, port }: Destination, bytes: Uint8Array, origin: Origin): void {
    const fail = (cause: string): void => this.fail(`udp ${host}:${port}`, cause, origin);
    const socket = this.datagramsFor(host);
    socket.send(bytes, port, host, (error) => error && fail(error.message));
  }

  /** Sends that follow each other share a connection, which keeps them in order. */
  tcp({ host, port }: Destination, bytes: Uint8Array, origin: Origin): void {
    const peer = `tcp ${host}:${port}`;
    let socket = this.connections.get(peer);
    if (!socket?.writable) {
      if (this.connections.size >= MOST_SOCKETS)
        return this.fail(peer, `${MOST_SOCKETS} connections are open`, origin);
      socket = this.connect(peer, { host, port });
    }
    if (socket.writableLength + bytes.length > MOST_WAITING_BYTES)
      return this.fail(peer, 'it has not taken what was sent before', origin);
    const used = socket;
    used.write(bytes, (error) => error && this.fail(peer, (used.errored ?? error).message, origin));
  }

  close(): void {
    for (const socket of this.connections.values()) socket.destroySoon();
    for (const socket of this.datagrams.values()) socket.close();
    this.datagrams.clear();
  }

  private connect(peer: string, to: Destination): net.Socket {
    const socket = net.connect({ ...to, noDelay: true, timeout: this.patience }).unref();
    this.connections.set(peer, socket);
    // Many projectors serve one client at a time, so the connection is not kept.
    socket.on('timeout', () => {
      if (socket.writableLength === 0) return void socket.destroy();
      socket.destroy(new Error(`it gave no answer in ${this.patience / 1000} s`));
    });
    // Each write tells of its own failure.
    socket.on('error', () => undefined);
    socket.on(
      'close',
      () => this.connections.get(peer) === socket && this.connections.delete(peer),
    );
    return socket.resume();
  }

  /** Traffic that stays on this machine opens no port to the outside. */
  private datagramsFor(host: string): dgram.Socket {
    const [type, loopback, any] = net.isIPv6(host)
      ? (['udp6', '::1', '::'] as const)
      : (['udp4', '127.0.0.1', '0.0.0.0'] as const);
    const local = /^(localhost|::1|127(\.\d+){3})$/.test(host) ? loopback : any;
    const known = this.datagrams.get(local);
    if (known) return known;
    const socket = dgram.createSocket(type).unref();
    this.datagrams.set(local, socket);
    socket.on('error', ({ message }) => this.log.warn(`cannot send from ${local}: ${message}`));
    return socket.bind(0, local, () => socket.setBroadcast(true));
  }

  private fail(peer: string, cause: string, origin: Origin): void {
    const fix = 'Check that the device is on, and its address. The step is not tried again.';
    this.log.warn({ message: `cannot send to ${peer}: ${cause}`, fix, origin });
  }
}
