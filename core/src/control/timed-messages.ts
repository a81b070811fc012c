import { UserError, type Clock, type Frames, type Message, type Seconds } from '../sdk/index.js';
import { sizeOfMessage } from './message-size.js';

const FARTHEST: Seconds = 24 * 3600;
const SOON: Seconds = 10;
/** For the messages that are due soon, and as much again for the rest. */
const MOST_BYTES = 16 * 2 ** 20;

/** Holds messages until their time tags fall due. */
export class TimedMessages {
  /** Kept apart, so that a sender whose clock is hours ahead leaves room for everyone else. */
  private readonly held = { soon: 0, later: 0 };

  constructor(
    private readonly clock: Pick<Clock, 'now' | 'sampleRate' | 'at'>,
    private readonly deliver: (message: Message) => void,
  ) {}

  /** Throws a `UserError` if it cannot be held. */
  hold({ address, args, sender }: Message, frame: Frames): void {
    const { clock, held } = this;
    const wait = (frame - clock.now) / clock.sampleRate;
    if (wait > FARTHEST) {
      throw new UserError('its time tag is more than a day away', "Check the sender's clock.");
    }
    // Only these three, since a network message also refers to its whole packet.
    const message = { address, args, sender };
    const size = sizeOfMessage(message);
    const when = wait <= SOON ? 'soon' : 'later';
    if (held[when] + size > MOST_BYTES) {
      throw new UserError(
        'too many messages are waiting for their time tags',
        "Send them nearer to their time, and check the sender's clock.",
      );
    }
    held[when] += size;
    clock.at(frame, () => {
      held[when] -= size;
      this.deliver(message);
    });
  }
}
