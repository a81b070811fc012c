import { parseAtom, toProblem, UserError, withControlProject } from 'periphon/sdk';
import type { Host, Message } from 'periphon/sdk';
import type { Cues } from '../service/index.js';
import { parseOrder } from '../verbs.js';

/** How many lines of an answer go in one message. */
const LINES_PER_REPLY = 50;

/** `/do <words>`: the verbs, for every port, score and cue. */
export function routeOrders(
  host: Pick<Host, 'messages' | 'projects' | 'log'>,
  run: Cues['run'],
): void {
  const obey = ({ args, sender }: Message): void => {
    try {
      const lines = run(parseOrder(args.map((arg) => parseAtom(String(arg)))));
      if (!sender.reply) return lines.forEach((line) => host.log.info(line));
      while (lines.length > 0) sender.reply('/said', lines.splice(0, LINES_PER_REPLY));
      sender.reply('/done', []);
    } catch (error) {
      const { message, fix = '' } = toProblem(error);
      sender.reply?.('/refused', [message, fix]);
      throw error;
    }
  };
  host.messages.route('/do', (message) => {
    if (message.address !== '/do') throw new UserError('there is nothing below /do');
    // A Go that follows a load waits for it.
    if (host.projects.control?.state !== 'loading') obey(message);
    else withControlProject(host, message, () => obey(message));
  });
}
