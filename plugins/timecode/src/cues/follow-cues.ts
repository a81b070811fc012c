import type { Book, Cues } from 'periphon-cues/service';
import { isUserError, parseTimecode, type Hooks, type Host, type Logger } from 'periphon/sdk';
import { PREFIX, type Options } from '../options.js';
import { FRAME_RATES, type TimecodeGenerator } from '../service/index.js';
import type { Timeline } from '../timeline.js';
import { DailyCues } from './daily-cues.js';
import { TimedCues, timedEntries } from './timed-cues.js';

interface CueParts {
  readonly host: Host;
  readonly timeline: Timeline;
  readonly generator: TimecodeGenerator;
  readonly options: Options;
}

function warnOfOrder(book: Book | undefined, log: Logger): void {
  for (const list of book?.items.cuelist ?? []) {
    const timed = timedEntries(list, FRAME_RATES[3]);
    const early = timed.find(({ index }, i) => index > timed[i + 1]?.index);
    if (!early) continue;
    const { at, origin } = list.entries[early.index];
    const fix = 'It will go on time, but a jump tracks in the order of the list. Move it up.';
    log.warn({ message: `${at} is earlier than an entry above it`, fix, origin });
  }
}

/** All that the time code and the time of day do to the cues. */
export function followCues(hooks: Hooks, cues: Cues, parts: CueParts): DailyCues {
  const { host, timeline, generator, options } = parts;
  const timed = new TimedCues(cues, timeline, options, host.log);
  const daily = new DailyCues(host, cues);
  let started = false;
  timeline.subscribe((event) => timed.onEvent(event));
  hooks.hostStart.tap(() => {
    started = true;
    daily.wake();
  });
  cues.subscribe((event) => {
    if (event.type === 'stop') generator.stop();
    if (event.type === 'book') warnOfOrder(cues.book(event.base), host.log);
    if (started && (event.type === 'book' || event.type === 'player')) daily.wake();
  });
  cues.points.neverCapture((path) => path.startsWith(PREFIX));
  cues.chaseWith((from, frame) => {
    const time = options.isOn('chase') ? timeline.timeAt(frame) : undefined;
    if (time === undefined) return undefined;
    try {
      return time - timeline.secondsOf(parseTimecode(from, 'chase'));
    } catch (error) {
      // The point is text, which a message may have set to anything.
      if (isUserError(error)) return undefined;
      throw error;
    }
  });
  return daily;
}
