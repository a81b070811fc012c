import { didYouMean, parseTimecode, UserError, type Atom, type Host } from 'periphon/sdk';
import { parseMoment } from './cues/calendar.js';
import type { DailyCues } from './cues/daily-cues.js';
import { OPTIONS, PREFIX } from './options.js';
import type { TimecodeGenerator } from './service/index.js';

/** Takes the messages below `/timecode`. */
export function routeMessages(
  { messages, controls }: Pick<Host, 'messages' | 'controls'>,
  generator: TimecodeGenerator,
  daily: DailyCues | undefined,
): void {
  const verbs: Record<string, (args: readonly Atom[]) => void> = {
    // Like the cues' own, these two are made for buttons, which send 1 and then 0.
    start([from]) {
      if (typeof from === 'string') generator.start(parseTimecode(from, 'the time'));
      else if (from !== 0) generator.start();
    },
    stop: ([pressed]) => void (pressed !== 0 && generator.stop()),
    locate: (args) => generator.locate(parseTimecode(args.join(' '), 'the time')),
    date: (args) => daily?.pretend(args[0] === 'now' ? undefined : parseMoment(args.join(' '))),
  };
  messages.route('/timecode', ({ address, args }) => {
    const name = address.slice(PREFIX.length + 1);
    if (Object.hasOwn(verbs, name)) return verbs[name](args);
    if (Object.hasOwn(OPTIONS, name)) {
      // A rate such as 25 is its name, and not its place among the choices.
      return controls.apply(PREFIX + name, name === 'rate' ? args.map(String) : args);
    }
    const names = [...Object.keys(verbs), ...Object.keys(OPTIONS)];
    const fix = `${didYouMean(name, names)}Below /timecode are ${names.join(', ')}.`;
    throw new UserError(`there is no message ${address}`, fix);
  });
}
