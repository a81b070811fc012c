import fs from 'node:fs';
import os from 'node:os';

/**
 * Asks for a thread to be favoured, by default the caller. Only Linux keeps a priority for each thread, and only
 * with CAP_SYS_NICE or a nice limit; elsewhere, or without, the thread runs as it did.
 */
export function setThreadPriority(nice: number, thread = 0): void {
  try {
    if (process.platform === 'linux') os.setPriority(thread, nice);
  } catch {
    // Not allowed.
  }
}

export const DEVICE_PRIORITY = -19;
export const CHAIN_PRIORITY = -15;
/** For threads that carry messages, so that a build cannot hold them up. */
export const CONTROL_PRIORITY = -10;

/** Linux's numbers for threads start again from the bottom, at this one or sooner. */
const MOST_THREADS = 2 ** 22;
/** Node starts a timer for V8's delayed tasks, and then four threads to do its tasks. */
const V8_THREADS = 5;

/** Oldest first. None anywhere but on Linux, or for a process that has gone. */
function threadsOf(pid = process.pid): number[] {
  const age = (thread: number): number => (thread - pid + MOST_THREADS) % MOST_THREADS;
  try {
    const names = fs.readdirSync(`/proc/${pid}/task`);
    return names.map(Number).sort((a, b) => age(a) - age(b));
  } catch {
    return [];
  }
}

/** V8's own threads in a process of Node. */
export const helperThreads = (pid: number): number[] => threadsOf(pid).slice(1, 1 + V8_THREADS);

/** For the host. Its thread waits for V8's helpers in each collection, so they are favoured too. */
export function favourProcess(): void {
  for (const thread of threadsOf()) setThreadPriority(CONTROL_PRIORITY, thread);
}

/**
 * A driver whose `exchange` gives a promise does its waiting on a thread of libuv's pool. Call this
 * before starting any other thread, so that the pool's are the newest. That is also why a driver
 * cannot do it for itself. Gives their numbers.
 */
export function favourThreadPool(): number[] {
  // Loading the program starts the pool on Node 20, but not on Node 24.
  fs.access('.', () => undefined);
  const threads = threadsOf().reverse().slice(0, Number(process.env.UV_THREADPOOL_SIZE));
  for (const thread of threads) setThreadPriority(DEVICE_PRIORITY, thread);
  return threads;
}
