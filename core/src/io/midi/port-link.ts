import type { ChildProcess } from 'node:child_process';
import { startJob, type PortJob, type PortNews } from './systems.js';

const SILENCE_MS = 15_000;
const RESTART_MS = 1000;
const MOST_UNSENT = 4096;

/** Keeps one MIDI system's process running. */
export class PortLink {
  private child: ChildProcess | undefined;
  private timer: NodeJS.Timeout | undefined;
  private unsent = 0;

  constructor(
    private readonly job: Required<PortJob>,
    private readonly onNews: (news: PortNews) => void,
  ) {
    this.start();
  }

  /** Dropped while the process is away or stuck: a cue that came late would do harm. */
  send(bytes: Uint8Array): void {
    if (!this.child?.connected || this.unsent >= MOST_UNSENT) return;
    this.unsent++;
    this.child.send([...bytes], () => this.unsent--);
  }

  close(): void {
    const { child } = this;
    this.child = undefined;
    clearTimeout(this.timer);
    // It sends what it has been given, and ends. The kill is for one that is stuck.
    if (child?.connected) child.disconnect();
    child?.unref();
    setTimeout(() => child?.kill('SIGKILL'), RESTART_MS).unref();
  }

  private start(): void {
    const { system, ports } = this.job;
    let explained = false;
    const child = (this.child = startJob(this.job, (news) => {
      if (this.child !== child) return;
      if (news.type === 'states') {
        watchdog.refresh();
        explained = news.states.every((state) => 'problem' in state);
      }
      this.onNews(news);
    }));
    const watchdog = (this.timer = setTimeout(() => child.kill('SIGKILL'), SILENCE_MS));
    const ended = (): void => {
      if (this.child !== child) return;
      this.child = undefined;
      clearTimeout(watchdog);
      this.timer = setTimeout(() => this.start(), RESTART_MS);
      const how = child.killed ? 'stopped answering' : 'crashed';
      const problem = {
        message: `the MIDI system "${system.name}" ${how}, and is being started again`,
      };
      if (!explained) this.onNews({ type: 'states', states: ports.map(() => ({ problem })) });
    };
    child.on('error', ended).once('close', ended);
  }
}
