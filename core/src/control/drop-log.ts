import type { Logger, Message, Problem } from '../sdk/index.js';

const WINDOW_MS = 5000;
/** In one window: lines for one cause from one machine, and lines in all. */
const MOST_ALIKE = 3;
const MOST_LINES = 40;

const cut = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}...` : text;

/** Says why messages were dropped, without letting a flood fill the log. */
export class DropLog {
  private readonly seen = new Map<string, number>();
  private lines = 0;
  private unlogged = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly log: Logger) {}

  add({ address, sender }: Pick<Message, 'address' | 'sender'>, problem: Problem): void {
    // Numbers differ from one message of a flood to the next: ports, sources, values.
    const kind = cut(
      `${sender.origin?.file ?? sender.name.replace(/:\d+$/, '')} ${problem.message.replace(/-?\d[\d.]*/g, '')}`,
      200,
    );
    const alike = this.seen.get(kind) ?? 0;
    this.timer ??= setTimeout(() => this.flush(), WINDOW_MS).unref();
    if (this.lines >= MOST_LINES || (alike >= MOST_ALIKE && !sender.origin)) {
      this.unlogged++;
      return;
    }
    this.seen.set(kind, alike + 1);
    this.lines++;
    const from = sender.origin ? '' : `${sender.name}: `;
    const what = cut(address, 120).replaceAll('\n', ' ') || 'input';
    this.log.warn({
      message: `${from}dropped ${what}: ${cut(problem.message, 4000)}`,
      fix: problem.fix,
      origin: sender.origin,
    });
  }

  flush(): void {
    if (this.unlogged > 0)
      this.log.warn(`${this.unlogged} more messages were dropped, and not logged`);
    clearTimeout(this.timer);
    this.seen.clear();
    [this.lines, this.unlogged, this.timer] = [0, 0, undefined];
  }
}
