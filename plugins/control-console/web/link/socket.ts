import type { Atom } from 'periphon/sdk';
import { decode, encode, LOG_LENGTH } from '../protocol.js';
import type { Request, Update, Watch } from '../protocol.js';
import { Frame } from './frame.js';
import { state } from './state.js';

/** Milliseconds. */
const BEAT = 500;
/** Beats are counted instead of time, so a page that was itself held up does not blame the host. */
const SILENT_BEATS = 6;

let socket: WebSocket | undefined;
let silence = 0;
let framed: string | undefined;
let watched: Watch = { type: 'watch', points: [] };

/** Dropped while the host is lost: a Go must never arrive late. */
export function request(what: Request): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(encode(what));
}

export function send(address: string, ...args: Atom[]): void {
  request({ type: 'message', address, args });
}

export function watch(change: Partial<Watch>): void {
  watched = { ...watched, ...change };
  request(watched);
}

function apply(update: Update): void {
  const { show, projects, panners, scores, status, log, monitor, refusal } = update;
  const known = state.show.value;
  // Another version of the host comes with another page.
  if (show && known && show.version !== known.version) location.reload();
  if (state.link.value !== 'open') state.log.set([]);
  state.link.set('open');
  framed = update.framed ?? framed;
  if (show) state.show.set(show);
  if (projects) state.projects.set(projects);
  if (panners) state.panners.set(panners);
  if (scores) state.scores.set(scores);
  if (status) state.status.set(status);
  if (update.players) state.players.set(update.players);
  if (update.fades) state.fades.set(update.fades);
  if (update.outlines) {
    const fresh = update.outlines.map(({ source, path }) => [source, path] as const);
    state.outlines.set(new Map([...state.outlines.value, ...fresh]));
  }
  if (log) state.log.set([...state.log.value, ...log].slice(-LOG_LENGTH));
  if (monitor) state.monitor.set(monitor);
  if (refusal) state.refusal.set({ text: refusal });
  for (const [path, value] of update.points ?? []) state.points.get(path)?.set(value ?? undefined);
  request({ type: 'seen' });
}

/** A socket does not say why it was refused. The page does, if the token has changed. */
async function askForTokenIfNeeded(): Promise<void> {
  const signal = AbortSignal.timeout(2 * BEAT);
  const response = await fetch('.', { method: 'HEAD', signal }).catch(() => undefined);
  if (response?.status === 401) location.reload();
}

function lose(): void {
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
  }
  socket = undefined;
  state.link.set('lost');
  void askForTokenIfNeeded();
}

function open(): void {
  silence = 0;
  framed = undefined;
  socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => request(watched);
  socket.onclose = lose;
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    silence = 0;
    if (typeof data === 'string') apply(decode(data) as Update);
    else state.frame.set(new Frame(new Float32Array(data), framed));
  };
}

/** Connects, and keeps reconnecting. */
export function connect(): void {
  open();
  setInterval(() => {
    if (!socket) open();
    else if (++silence > SILENT_BEATS) lose();
  }, BEAT);
}
