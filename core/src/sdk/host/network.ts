import type { Atom } from '../atoms.js';
import type { Message, Sender } from './messages.js';
import type { Frames } from '../units.js';

/**
 * An OSC argument with its type tag. `T` and `F` hold 1 and 0, `b` holds bytes, and a tag that a
 * listener added through `tags` holds whatever its reader returned.
 */
export interface OscArgument {
  readonly type: string;
  readonly value: Atom | Uint8Array | readonly number[];
}

/** A client. For one TCP connection it is always the same object. */
export interface Peer extends Sender {
  readonly transport: 'udp' | 'tcp';
  readonly ip: string;
  readonly port: number;
  /** Whole numbers go out as `i`, others as `f`. */
  reply(address: string, args: readonly Atom[]): void;
  /** False, with nothing sent, while the client is not keeping up or once it has gone. */
  send(address: string, args: readonly OscArgument[]): boolean;
}

export interface NetworkMessage extends Message {
  readonly sender: Peer;
  /** The arguments as they were tagged; `args` holds those that are numbers or text. */
  readonly tagged: readonly OscArgument[];
  /** When its bundle's time tag falls due. */
  readonly frame?: Frames;
}

export interface Listener {
  /** Its key in the config's `Ports` section, and its name in the start-up lines. */
  readonly name: string;
  /** The default, before the config and `--port-offset`. */
  readonly port: number;
  readonly transport: 'udp' | 'tcp';
  /** Over TCP, OSC may come with a length prefix or SLIP, and text comes in lines. */
  readonly format: 'osc' | 'text';
  /** Readers for type tags beyond OSC's own. Each returns its value and the bytes it took. */
  readonly tags?: Readonly<
    Record<string, (bytes: Uint8Array) => { value: OscArgument['value']; length: number }>
  >;
  /** Left out, each message goes to `messages.receive` at its time. A throw drops the message. */
  onMessage?(message: NetworkMessage): void;
  onClose?(peer: Peer): void;
}

/** A UDP port for a protocol that is neither OSC nor text. */
export interface DatagramListener extends Pick<Listener, 'name' | 'port'> {
  readonly transport: 'udp';
  readonly format: 'bytes';
  /** An IPv4 multicast group, which is joined on the interfaces that `Bind` allows. */
  readonly group?: string;
  /** The messages that a datagram stands for, so that a score can hold them. A throw drops it. */
  decode(datagram: Uint8Array): readonly Pick<Message, 'address' | 'args'>[];
}

/** Sockets with the show's bind address, allow-list, port offset and input limits applied. */
export interface Network {
  /** The address to listen on. */
  readonly bind: string;
  /** A port after the config and the offset; undefined if it is turned off, or outside `run`. */
  port(name: string, fallback: number): number | undefined;
  allows(ip: string): boolean;
  /** Call it in `hostStart`. A busy port rejects with a `UserError`. The host closes the socket. */
  listen(listener: Listener | DatagramListener): Promise<void>;
  /** Sends one OSC datagram. Outside `run` it does nothing. */
  send(ip: string, port: number, address: string, args: readonly OscArgument[]): void;
}
