import { problemsOf } from '../sdk/problems.js';
import {
  formatProblem,
  type LogEntry,
  type Logger,
  type LogLevel,
  type Problem,
} from '../sdk/index.js';

const KEPT = 200;
/** A reader that has stopped must not make the host grow. */
const MOST_UNWRITTEN_BYTES = 4 * 2 ** 20;

export interface LogOptions {
  readonly json?: boolean;
  /** Starts each line with the time of day. */
  readonly timed?: boolean;
  /** Keeps its entries, and prints none. */
  readonly quiet?: boolean;
}

function render(entry: LogEntry, { json, timed }: LogOptions): string {
  const { level, time, message, fix, origin } = entry;
  if (json)
    return JSON.stringify({
      time: new Date(time).toISOString(),
      level,
      message,
      fix,
      file: origin?.file,
      line: origin?.line,
    });
  const label = level === 'warning' || (level === 'error' && !origin) ? `${level}: ` : '';
  return (
    (timed ? `${new Date(time).toTimeString().slice(0, 8)} ` : '') + formatProblem(entry, label)
  );
}

/** Notes go to stdout and problems to stderr; JSON all goes to stdout. */
export class Log implements Logger {
  readonly counts: Record<LogLevel, number> = { info: 0, warning: 0, error: 0 };
  readonly recent: LogEntry[] = [];
  onEntry: (entry: LogEntry) => void = () => undefined;
  /** Lets a progress bar step aside. */
  beforeWrite: () => void = () => undefined;
  private readonly told = new WeakSet<Problem>();

  constructor(private readonly options: LogOptions = {}) {}

  // Arrow functions, so that a plugin may take them apart.
  readonly info = (message: string): void => this.write('info', message);
  readonly warn = (problem: string | Problem): void => this.write('warning', problem);
  readonly error = (problem: string | Problem): void => this.write('error', problem);

  /** Logs each problem in something thrown: once, though one cause may fail several tasks. */
  readonly caught = (error: unknown): void => {
    if (process.env.PERIPHON_DEBUG) console.error(error);
    for (const problem of problemsOf(error)) {
      if (!this.told.has(problem)) this.error(problem);
      this.told.add(problem);
    }
  };

  /** For a change that failed, and left things as they were. */
  readonly refused = (error: unknown): void => problemsOf(error).forEach(this.warn);

  write(level: LogLevel, problem: string | Problem): void {
    const { message, fix, origin }: Problem =
      typeof problem === 'string' ? { message: problem } : problem;
    const entry = { level, time: Date.now(), message, fix, origin };
    this.counts[level]++;
    if (this.recent.push(entry) > KEPT) this.recent.shift();
    const stream = level === 'info' || this.options.json ? process.stdout : process.stderr;
    this.beforeWrite();
    if (!this.options.quiet && stream.writableLength < MOST_UNWRITTEN_BYTES)
      stream.write(`${render(entry, this.options)}\n`);
    this.onEntry(entry);
  }
}
