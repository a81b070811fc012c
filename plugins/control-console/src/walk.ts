import type { Cancel, Host, Sender, Seconds } from 'periphon/sdk';

const POINT = 'system/test/output';
const STEP: Seconds = 2;

/** Steps the test noise through every output, once. Setting the point to another output ends it. */
export class Walk {
  private cancel: Cancel | undefined;

  constructor(private readonly host: Pick<Host, 'clock' | 'controls' | 'messages' | 'show'>) {}

  start(sender: Sender): void {
    this.cancel?.();
    this.step(1, sender);
  }

  private step(output: number, sender: Sender): void {
    const { clock, controls, messages, show } = this.host;
    const over = output > show.outputs.length;
    messages.receive({ address: '/AM/Set', args: [POINT, over ? 0 : output], sender });
    if (over) return;
    this.cancel = clock.at(clock.now + STEP * clock.sampleRate, () => {
      if (controls.get(POINT) === output) this.step(output + 1, sender);
    });
  }
}
