import { formatProblem, toProblem, UserError, withControlProject } from 'periphon/sdk';
import type { Host, Message } from 'periphon/sdk';
import type { Library } from '../book/library.js';
import type { Cues } from '../service/index.js';
import { buttonOrder, panicReleases } from './buttons.js';
import { doOrder } from './messages.js';

/** How many lines of an answer go in one message. */
const LINES_PER_REPLY = 50;

/** `/do <words>` and the buttons below `/cue`, for every port, score and cue. */
export function routeOrders(
  host: Pick<Host, 'messages' | 'projects' | 'log'>,
  library: Library,
  run: Cues['run'],
): void {
  const obey = (message: Message): void => {
    const { args, sender } = message;
    const answer = (lines: string[]): void => {
      if (!sender.reply) return lines.forEach((line) => host.log.info(line));
      while (lines.length > 0) sender.reply('/said', lines.splice(0, LINES_PER_REPLY));
      sender.reply('/done', []);
    };
    const refuse = (error: unknown): string => {
      const problem = toProblem(error);
      sender.reply?.('/refused', [problem.message, problem.fix ?? '']);
      return formatProblem(problem);
    };
    try {
      const lines = run(doOrder(args));
      if (Array.isArray(lines)) answer(lines);
      else lines.then(answer, (error: unknown) => host.messages.drop(message, refuse(error)));
    } catch (error) {
      refuse(error);
      throw error;
    }
  };
  // A Go that follows a load waits for it.
  const inTurn = (message: Message, action: () => void): void => {
    const { control } = host.projects;
    if (control && library.awaits(control)) withControlProject(host, message, action);
    else action();
  };

  host.messages.route('/do', (message) => {
    if (message.address !== '/do') throw new UserError('there is nothing below /do');
    inTurn(message, () => obey(message));
  });
  const isRelease = panicReleases();
  host.messages.route('/cue', (message) => {
    const order = buttonOrder(message);
    if (!order || isRelease(message)) return;
    // A panic waits for nothing.
    if (order.verb === 'panic') run(order);
    else inTurn(message, () => run(order));
  });
}
