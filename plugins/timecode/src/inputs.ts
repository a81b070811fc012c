import type { MidiService } from 'periphon-control-midi/service';
import type { Cancel, Frames, Host } from 'periphon/sdk';
import type { Mark } from './follower.js';
import { LtcReader } from './ltc/reader.js';
import { MtcReader } from './mtc/reader.js';
import type { Options } from './options.js';
import type { Port } from './settings.js';
import type { Timeline } from './timeline.js';

interface InputParts {
  readonly host: Pick<Host, 'clock' | 'signals'>;
  readonly midi: MidiService | undefined;
  readonly options: Options;
  readonly timeline: Timeline;
}

/** Has the timeline follow an input, until that is cancelled. */
export function listenTo(input: Port, parts: InputParts): Cancel | undefined {
  const { host, midi, options, timeline } = parts;
  const { clock, signals } = host;
  const preferred = (): Options['rate'] => options.rate;
  // What is made now is heard a round trip later, so the show runs that far ahead of its input.
  const hear = (mark: Mark, lead: Frames, at: Frames): void => {
    const offset = (options.number('offset') * clock.sampleRate) / 1000;
    if (options.isOn('read')) timeline.hear({ ...mark, frame: mark.frame - lead + offset }, at);
  };

  if (input !== 'midi') {
    let [wasSure, roundTrip] = [false, 0];
    const reader = new LtcReader(clock.sampleRate, preferred, (mark, end) => {
      const due = Math.round(end + signals.lag);
      // The device's latency seldom changes, so once a second is often enough to ask.
      if (!wasSure || mark.time % 1 < mark.rate.period) ({ roundTrip } = signals);
      timeline.defer(due, mark.sure && !wasSure, () => hear(mark, roundTrip, due));
      wasSure = mark.sure;
    });
    return signals.listen(input, (samples, frame) => reader.write(samples, frame));
  }

  let lead: Frames = 0;
  const reader = new MtcReader(clock.sampleRate, preferred, {
    onMark: (mark) => hear(mark, lead, clock.now),
    onLocate(time, rate) {
      if (options.isOn('read') && timeline.state !== 'generating') timeline.park(time, rate, true);
    },
  });
  return midi?.listen(({ bytes, frame, sender }) => {
    // A score's times are the show's own.
    lead = sender.origin ? 0 : signals.roundTrip;
    reader.receive(bytes, frame);
  });
}
