import { toProblem, UserError, withControlProject } from 'periphon/sdk';
import type { Host, Message } from 'periphon/sdk';
import type { Cues } from '../service/index.js';
import { buttonOrder } from './buttons.js';
import { doOrder } from './messages.js';

/** How many lines of an answer go in one message. */
const LINES_PER_REPLY = 50;

/** `/do <words>` and the buttons below `/cue`, for every port, score and cue. */
export function routeOrders(
  host: Pick<Host, 'messages' | 'projects' | 'log'>,
  run: Cues['run'],
): void {
  const obey = ({ args, sender }: Message): void => {
    try {
      const lines = run(doOrder(args));
      if (!sender.reply) return lines.forEach((line) => host.log.info(line));
      while (lines.length > 0) sender.reply('/said', lines.splice(0, LINES_PER_REPLY));
      sender.reply('/done', []);
    } catch (error) {
      const { message, fix = '' } = toProblem(error);
      sender.reply?.('/refused', [message, fix]);
      throw error;
    }
  };
  // A Go that follows a load waits for it.
  const inTurn = (message: Message, action: () => void): void =>
    host.projects.control?.state === 'loading'
      ? withControlProject(host, message, action)
      : action();

  host.messages.route('/do', (message) => {
    if (message.address !== '/do') throw new UserError('there is nothing below /do');
    inTurn(message, () => obey(message));
  });
  host.messages.route('/cue', (message) => {
    const order = buttonOrder(message);
    if (order) inTurn(message, () => run(order));
  });
}
