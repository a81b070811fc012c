import { once } from 'node:events';
import net from 'node:net';
import { toProblem, type Listener } from '../../sdk/index.js';
import { Client, NOT_ALLOWED, type Endpoint } from './endpoint.js';
import { framingFor, type Frame, type Framing } from './framing.js';
import { Lane, type Job } from './inbox.js';
import { NETWORK_LIMITS } from './limits.js';

const KEEP_ALIVE_MS = 30_000;

class Connection extends Client<Listener> {
  lastHeard = performance.now();
  private readonly lane = new Lane();
  private framing: Framing | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private ended = false;
  private refused = false;

  constructor(
    endpoint: Endpoint<Listener>,
    readonly socket: net.Socket,
  ) {
    super(endpoint, socket.remoteAddress ?? '', socket.remotePort ?? 0);
    // A reset is an ordinary way for a client to leave, and `close` follows it.
    socket.on('error', () => undefined);
  }

  start(): void {
    const { socket, endpoint, lane } = this;
    const { inbox } = endpoint.services;
    socket.on('data', (chunk: Buffer) => {
      // One chunk at a time: TCP itself then holds back a client that sends too fast.
      socket.pause();
      this.lastHeard = performance.now();
      this.framing ??= framingFor(endpoint.listener.format, chunk[0]);
      inbox.add(lane, this.receive(this.framing.read(chunk)));
    });
    socket.on('end', () => {
      this.ended = true;
      inbox.add(lane, this.finish(), true);
    });
    // In its turn, so that the listener hears of the close after the last message.
    socket.on('close', () =>
      inbox.add(lane, { next: () => ({ done: true, value: this.leave() }) }),
    );
  }

  refuse(reason: string): void {
    this.refused = true;
    this.endpoint.refuse(this, `${reason}; the connection was closed`);
    this.socket.destroy();
  }

  protected write(packet: Buffer): boolean {
    const { socket } = this;
    if (!socket.writable || socket.writableLength > NETWORK_LIMITS.unsentBytes) return false;
    socket.write(this.framing?.wrap(packet) ?? packet);
    return true;
  }

  private *handle(frames: Iterable<Frame>): Generator<boolean, void> {
    let first = true;
    try {
      for (const frame of frames) {
        if (!first) yield false;
        if (this.refused) return;
        first = false;
        this.clearDeadline();
        if (typeof frame === 'string') this.endpoint.refuse(this, frame);
        else yield* this.endpoint.deliver(frame, this);
      }
    } catch (error) {
      this.refuse(toProblem(error).message);
    }
  }

  private *receive(frames: Iterable<Frame>): Job {
    yield* this.handle(frames);
    if (!this.framing?.partial) {
      this.clearDeadline();
    } else {
      const reason = `it left a message unfinished for ${NETWORK_LIMITS.partialMs / 1000} s`;
      this.deadline ??= setTimeout(() => this.refuse(reason), NETWORK_LIMITS.partialMs).unref();
    }
    this.socket.resume();
  }

  /** The client has sent all it will, and may still be waiting for answers. */
  private *finish(): Job {
    if (this.framing && !this.refused) yield* this.handle(this.framing.finish());
    this.socket.end();
  }

  private leave(): void {
    this.clearDeadline();
    // A line that a reset cut off may be half of a number, so it is never run.
    if (!this.ended && !this.refused && this.framing?.partial) {
      this.endpoint.refuse(this, 'the connection was lost in the middle of a message');
    }
    try {
      this.endpoint.listener.onClose?.(this);
    } catch (error) {
      this.endpoint.refuse(this, toProblem(error).message);
    }
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }
}

/** The quietest connection of the machine with the most: one that leaks them harms only itself. */
function leastNeeded(connections: ReadonlySet<Connection>): Connection {
  const counts = new Map<string, number>();
  for (const { ip } of connections) counts.set(ip, (counts.get(ip) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return [...connections]
    .filter(({ ip }) => counts.get(ip) === most)
    .reduce((quietest, next) => (next.lastHeard < quietest.lastHeard ? next : quietest));
}

/** Opens the port, and resolves to a function that closes it. */
export async function listenTcp(
  endpoint: Endpoint<Listener>,
  bind: string,
  port: number,
): Promise<() => Promise<void>> {
  const connections = new Set<Connection>();
  const server = net.createServer({
    allowHalfOpen: true,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  server.on('connection', (socket) => {
    const connection = new Connection(endpoint, socket);
    if (!endpoint.services.allows(connection.ip)) return connection.refuse(NOT_ALLOWED);
    if (connections.size >= NETWORK_LIMITS.connections) {
      const evicted = leastNeeded(connections);
      connections.delete(evicted);
      evicted.refuse(`it was the quietest of ${NETWORK_LIMITS.connections} connections`);
    }
    connections.add(connection);
    socket.on('close', () => connections.delete(connection));
    connection.start();
  });
  await once(server.listen(port, bind), 'listening');
  // From here on, an error is about one client that could not be accepted.
  server.on('error', () => undefined);
  return async () => {
    for (const { socket } of connections) socket.destroy();
    await once(server.close(), 'close');
  };
}
