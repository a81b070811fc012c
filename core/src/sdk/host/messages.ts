import type { Atom } from '../atoms.js';
import type { Origin } from '../errors.js';
import type { Frames } from '../units.js';

export interface Sender {
  /** For logs, such as `udp 127.0.0.1:50312`. */
  readonly name: string;
  /** Set for a line of a score. */
  readonly origin?: Origin;
  /** Set where an answer can be sent. */
  reply?(address: string, args: readonly Atom[]): void;
}

export interface Message {
  readonly address: string;
  readonly args: readonly Atom[];
  readonly sender: Sender;
}

export interface DroppedMessage {
  readonly message: Message;
  readonly reason: string;
  readonly fix?: string;
}

/** What the host may advise a user to do, by whichever message a plugin offers for it. */
export type Action = 'load' | 'reload';

export interface Method {
  /** Its arguments, such as `<base> [dB]` or `<words...>`. A message with too few or too many is refused. */
  readonly usage: string;
  /** It only asks, so it is not recorded in a score. */
  readonly query?: boolean;
  readonly does?: Action;
  /** Refuses the message by throwing a `UserError`, or by rejecting with one. */
  handle(message: Message): void | Promise<void>;
}

/** One vocabulary for OSC, the text ports, scores and the console. */
export interface Messages {
  /**
   * Handles a message from outside: now, or at `frame`. It passes the `message` hook and is
   * recorded in a score. Never throws: a refusal is logged with its sender, rate-limited.
   */
  receive(message: Message, frame?: Frames): void;
  /**
   * Handles a message that follows from another, as a cue's do, so it is not recorded. Throws a
   * `UserError` if it is refused at once; a later failure is logged.
   */
  send(message: Message): void;
  /** Logs input that could not be used, rate-limited. */
  drop(message: Message, reason: string): void;
  /**
   * Takes `address` and everything below it. The handler gets address patterns unexpanded, and
   * refuses a message by throwing a `UserError`. A project with that base address comes first.
   */
  route(address: string, handler: (message: Message) => void): void;
  /**
   * Takes the addresses `<prefix>/<name>`, to which the host expands patterns as it does to a
   * project's. No project may then lie at or below `prefix`.
   */
  methods(prefix: string, methods: Readonly<Record<string, Method>>): void;
  /** Such as `Send /Load /Act1`, for an error's fix. */
  advice(action: Action, ...args: string[]): string;
}

/** Recording and replay of received messages. Files lie inside the show folder. */
export interface Scores {
  readonly recording: string | undefined;
  readonly playing: string | undefined;
  /** Times count from now. Refuses to replace a file. */
  record(file: string): void;
  stopRecording(): Promise<void>;
  /** Throws what is wrong with it. One of over 64 kB starts once it is read, or logs its errors. */
  play(file: string): void;
  stopPlaying(): void;
}
