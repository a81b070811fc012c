import type { ChainSpec } from '../graph/chain-spec.js';
import { SCRIPT } from '../graph/chain-spec.js';
import { UserError } from '../sdk/index.js';

// Counted in ticks and not read from a clock, so that a machine that was suspended blames nobody.
const TICK_MS = 250;
const BUILD_LIMIT_TICKS = 120;
/** A message that was meant for a playing patch gets no longer than it would there. */
const MESSAGE_LIMIT_TICKS = 4;

const seconds = (ticks: number): string => `${(ticks * TICK_MS) / 1000} s`;

/** Times one chain's build, and knows whose code it is in. */
export class BuildWatch {
  /** Written by the chain's thread: see `BuildServices.sending`. There may be thousands to send. */
  readonly sending = new Int32Array(new SharedArrayBuffer(4));
  /** The id of the node that is being built. */
  part: string | undefined;
  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private ticks = 0;
  private last = { place: '', since: 0 };

  constructor(
    private readonly spec: ChainSpec,
    private readonly onStuck: (message: string) => void,
  ) {}

  stop(): void {
    clearInterval(this.timer);
  }

  /** Names the patch that is being built, and the line or the message that it is at. */
  blame(what: string): UserError {
    const { patch, sent = [] } = this.spec.patches[this.part ?? ''] ?? {};
    const name = patch?.name ?? (this.part === SCRIPT ? 'project.js' : 'the project');
    const place = Math.abs(Atomics.load(this.sending, 0));
    const message = place > 0 ? [...(patch?.messages ?? []), ...sent].at(place - 1) : undefined;
    return message
      ? new UserError(`${name} ${what} over this message`, undefined, message.origin)
      : new UserError(`${name} ${what} while starting`, undefined, patch?.origin);
  }

  private tick(): void {
    const number = Atomics.load(this.sending, 0);
    const own = this.spec.patches[this.part ?? '']?.patch.messages.length ?? Infinity;
    const place = `${this.part} ${number}`;
    if (place !== this.last.place) this.last = { place, since: this.ticks };
    if (number > own && this.ticks - this.last.since >= MESSAGE_LIMIT_TICKS)
      this.onStuck(`took more than ${seconds(MESSAGE_LIMIT_TICKS)}`);
    else if (++this.ticks >= BUILD_LIMIT_TICKS)
      this.onStuck(`took more than ${seconds(BUILD_LIMIT_TICKS)}`);
  }
}
