import { toProblem } from '../../sdk/index.js';
import type {
  Atom,
  Clock,
  DatagramListener,
  Listener,
  Messages,
  OscArgument,
  Peer,
} from '../../sdk/index.js';
import { hostAndPort } from './addresses.js';
import { tagAtom, type Decoded } from './decoded.js';
import type { Inbox } from './inbox.js';
import { decodeOsc, encodeOsc } from './osc.js';
import { decodeLine, encodeLine } from './text.js';

export type AnyListener = Listener | DatagramListener;

export interface Services {
  readonly inbox: Inbox;
  readonly clock: Clock;
  readonly messages: Messages;
  allows(ip: string): boolean;
}

export const NOT_ALLOWED = 'its address is not in the Allow list';

/** What a port does with packets, whatever transport carries them. */
export class Endpoint<Kind extends AnyListener = AnyListener> {
  constructor(
    readonly listener: Kind,
    readonly services: Services,
  ) {}

  /** Logs input that never became a message. */
  refuse(sender: Peer, reason: string): void {
    this.services.messages.drop(
      { address: `input to ${this.listener.name}`, args: [], sender },
      reason,
    );
  }

  /** Steps of a `Job`. It never throws. */
  *deliver(packet: Buffer, sender: Peer): Generator<boolean, void> {
    let decoded: Decoded[] = [];
    try {
      decoded = this.decode(packet);
    } catch (error) {
      this.refuse(sender, toProblem(error).message);
    }
    for (let i = 0; i < decoded.length; i++) {
      if (i > 0) yield true;
      this.dispatch(decoded[i], sender);
    }
  }

  private decode(packet: Buffer): Decoded[] {
    const listener: AnyListener = this.listener;
    if (listener.format === 'bytes')
      return listener.decode(packet).map(({ address, args }) => ({ address, args, tagged: [] }));
    return listener.format === 'osc' ? decodeOsc(packet, listener.tags) : decodeLine(packet);
  }

  private dispatch({ address, args, tagged, time }: Decoded, sender: Peer): void {
    const { clock, messages } = this.services;
    const listener: AnyListener = this.listener;
    const frame = time === undefined ? undefined : clock.frameAt(time);
    const message = { address, args, tagged, sender, frame };
    try {
      if (args.includes(NaN)) messages.drop(message, 'one of its numbers is NaN');
      else if (listener.format !== 'bytes' && listener.onMessage) listener.onMessage(message);
      else messages.receive(message, frame);
    } catch (error) {
      const { message: cause, fix } = toProblem(error);
      messages.drop(message, fix ? `${cause}. ${fix}` : cause);
    }
  }
}

export abstract class Client<Kind extends AnyListener = AnyListener> implements Peer {
  readonly transport: Peer['transport'];
  readonly ip: string;
  readonly name: string;

  constructor(
    protected readonly endpoint: Endpoint<Kind>,
    address: string,
    readonly port: number,
  ) {
    this.transport = endpoint.listener.transport;
    // A socket bound to `::` sees IPv4 clients in this form.
    this.ip = address.startsWith('::ffff:') ? address.slice(7) : address;
    this.name = `${this.transport} ${hostAndPort(this.ip, port)}`;
  }

  protected abstract write(packet: Buffer): boolean;

  reply(address: string, args: readonly Atom[]): void {
    this.send(address, args.map(tagAtom));
  }

  send(address: string, args: readonly OscArgument[]): boolean {
    const encode = this.endpoint.listener.format === 'osc' ? encodeOsc : encodeLine;
    return this.write(encode(address, args));
  }
}
