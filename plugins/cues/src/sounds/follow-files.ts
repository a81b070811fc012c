import fs from 'node:fs/promises';
import type { Hooks, Host } from 'periphon/sdk';
import type { Seat, Standby } from './standby.js';

const LOOK_MS = 1000;

interface Seen {
  /** Undefined if there is no such file, which the inspector reports and retries. */
  readonly path: string | undefined;
  stamp?: string;
}

/** A file may be exported again while it waits for its cue. Then it is opened afresh. */
export function followFiles(
  hooks: Hooks,
  host: Pick<Host, 'mode' | 'projects'>,
  standby: Standby,
  renewed: () => void,
): void {
  const known = new WeakMap<Seat, Seen>();
  let timer: NodeJS.Timeout | undefined;

  const pathOf = ({ sound }: Seat): string | undefined => {
    try {
      return host.projects.get(sound.project)?.files.resolve(sound.source.file);
    } catch {
      return undefined;
    }
  };

  const hasChanged = async (seat: Seat): Promise<boolean> => {
    const seen = known.get(seat) ?? { path: pathOf(seat) };
    known.set(seat, seen);
    // One that has been removed is still open, and is better than none.
    const stats = seen.path && (await fs.stat(seen.path).catch(() => undefined));
    if (!stats) return false;
    const before = seen.stamp;
    seen.stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    // At first sight only the time can tell. A server's clock may be ahead of this one.
    if (before === undefined) return stats.ctimeMs > seat.opened && stats.ctimeMs <= Date.now();
    return before !== seen.stamp;
  };

  const look = async (): Promise<void> => {
    for (const seat of standby.waiting) {
      if (!(await hasChanged(seat))) continue;
      seat.stale = true;
      renewed();
    }
    timer?.refresh();
  };

  hooks.hostStart.tap(() => {
    if (host.mode === 'run') timer = setTimeout(() => void look(), LOOK_MS).unref();
  });
  hooks.hostStop.tap(() => {
    clearTimeout(timer);
    timer = undefined;
  });
}
