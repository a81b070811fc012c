import { UserError } from 'periphon/sdk';
import type { Atom, Host, Listener, NetworkMessage, OscArgument, Peer } from 'periphon/sdk';
import { formatAddress, type AddressSet } from '../points/address.js';
import type { Blobs } from '../points/blobs.js';
import { MAX_POINTS, type Points } from '../points/points.js';
import { POSITION_BYTES, unpackPosition } from '../points/values.js';
import { Client } from './client.js';
import { addressIn, inTurn, pointsFor } from './commands.js';
import { PORT } from './port.js';

/** How often subscriptions are looked at. Nothing that is heard waits for it. */
const TICK_MS = 25;
/** How many subscribed points are looked at in one tick, over all clients. */
const POINTS_PER_TICK = MAX_POINTS / 4;
/** A UDP client that has sent nothing for this long loses its subscriptions. */
const EXPIRY_MS = 30_000;
const MAX_CLIENTS = 64;
const MAX_TAG = 256;

/** The commands that start with a control point's address. */
const ADDRESSED = /^\/(get|set|subscribe|unsubscribe)(block)?((?<=set|setblock)wf)?$/;

const TAGS: Listener['tags'] = {
  P: (bytes) => ({ value: bytes.slice(0, POSITION_BYTES), length: POSITION_BYTES }),
};

function atomsOf({ type, value }: OscArgument): Atom[] {
  const atoms = type === 'P' && value instanceof Uint8Array ? unpackPosition(value) : [value];
  return atoms.map((atom) => {
    if (typeof atom !== 'object' && !Number.isNaN(atom)) return atom;
    throw new UserError(
      `its argument of type "${type}" is not a value`,
      'Send i, f, s, T, F, h or P.',
    );
  });
}

/** CueStation's port. What changes the show goes on to the host in text form, and can be recorded. */
export class Server {
  private readonly clients = new Map<string, Client>();
  private timer: NodeJS.Timeout | undefined;
  private requests = 0;

  constructor(
    private readonly host: Pick<Host, 'log' | 'messages' | 'mode' | 'network' | 'projects'>,
    private readonly points: Points,
    private readonly blobs: Blobs,
  ) {}

  /** How many points are subscribed to, over all clients. */
  get subscriptions(): number {
    return [...this.clients.values()].reduce((sum, client) => sum + client.subscriptions, 0);
  }

  async start(): Promise<void> {
    for (const transport of ['udp', 'tcp'] as const) {
      await this.host.network.listen({
        name: 'cuestation',
        port: PORT,
        transport,
        format: 'osc',
        tags: TAGS,
        onMessage: (message) => this.handle(message),
        onClose: (peer) => this.clients.delete(peer.name),
      });
    }
    if (this.host.mode === 'run') this.timer = setInterval(() => this.tick(), TICK_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const subscribers = [...this.clients.values()].filter(({ subscribed }) => subscribed).length;
    for (const [name, client] of this.clients) {
      const expired =
        client.peer.transport === 'udp' && performance.now() - client.heard >= EXPIRY_MS;
      if (expired || client.idle) this.clients.delete(name);
      else client.tick(Math.ceil(POINTS_PER_TICK / Math.max(1, subscribers)));
    }
  }

  private clientFor(peer: Peer): Client {
    const known = this.clients.get(peer.name);
    if (known) return known;
    for (const [name, { idle }] of this.clients) if (idle) this.clients.delete(name);
    if (this.clients.size >= MAX_CLIENTS)
      throw new UserError(`${MAX_CLIENTS} clients are subscribed`);
    const client = new Client(peer, this.points, this.blobs);
    client.heard = performance.now();
    this.clients.set(peer.name, client);
    return client;
  }

  /** The address that a message starts with, as text or as blobs, and the arguments after it. */
  private split({ address, tagged }: NetworkMessage): [AddressSet[], Atom[]] {
    const blobs: Uint8Array[] = [];
    for (const { type, value } of tagged) {
      if (type !== 'b' || !(value instanceof Uint8Array)) break;
      blobs.push(value);
    }
    const rest = tagged.slice(blobs.length).flatMap(atomsOf);
    if (blobs.length === 0) return [addressIn(rest), rest.slice(1)];
    return [this.blobs.decode(blobs, address.includes('block')), rest];
  }

  private handle(message: NetworkMessage): void {
    const { address, sender, tagged, frame } = message;
    const known = this.clients.get(sender.name);
    if (known) known.heard = performance.now();
    if (address === '/ping') return void sender.send('/pong', tagged);
    const verb = address === '/unsubscribeall' ? 'forget' : ADDRESSED.exec(address)?.[1];
    if (verb) inTurn(this.host, message, () => this.obey(verb, message));
    else this.host.messages.receive(message, frame);
  }

  private obey(verb: string, message: NetworkMessage): void {
    const { address, sender, frame } = message;
    const known = this.clients.get(sender.name);
    if (verb === 'forget') return known?.unsubscribe();
    const [sets, rest] = this.split(message);
    if (verb === 'unsubscribe') return known?.unsubscribe(this.points.expand(sets));
    if (verb === 'set') {
      const args = [formatAddress(sets), ...rest];
      const change = (): void => this.host.messages.receive({ address, args, sender }, frame);
      const echoed = !known?.subscribed || address.endsWith('wf');
      return echoed ? change() : known.quietly(this.points.expand(sets), change);
    }
    const points = pointsFor({ host: this.host, points: this.points }, sets, message);
    if (verb === 'subscribe') return this.clientFor(sender).subscribe(points);
    const tag = String(rest.at(0) ?? `req-${this.requests++}`);
    if (tag.length > MAX_TAG) throw new UserError(`a tag may have at most ${MAX_TAG} characters`);
    this.clientFor(sender).answer(tag, points);
  }
}
