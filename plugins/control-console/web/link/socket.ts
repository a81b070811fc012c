import type { Atom } from 'periphon/sdk';
import { decode, encode, LOG_LENGTH, withDelta } from '../protocol.js';
import type { Answer, Request, Update, Watch } from '../protocol.js';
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

/** The calls that have not been answered, by their ids. */
export const awaited = new Map<number, (answer: Omit<Answer, 'id'>) => void>();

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
  if (state.link.value !== 'open') state.log.value = [];
  state.link.value = 'open';
  framed = update.framed ?? framed;
  state.role.value = update.role ?? state.role.value;
  state.locked.value = update.locked ?? state.locked.value;
  if (show) state.show.value = show;
  if (projects) state.projects.value = projects;
  if (panners) state.panners.value = panners;
  if (scores) state.scores.value = scores;
  if (status) state.status.value = status;
  if (update.players) state.players.value = update.players;
  if (update.playing) state.playing.value = update.playing;
  if (update.fades) state.fades.value = update.fades;
  if (update.outlines) {
    const fresh = update.outlines.map(({ source, path }) => [source, path] as const);
    state.outlines.value = new Map([...state.outlines.value, ...fresh]);
  }
  if (log) state.log.value = [...state.log.value, ...log].slice(-LOG_LENGTH);
  if (monitor) state.monitor.value = monitor;
  if (refusal) state.refusal.value = { text: refusal };
  if (update.entries) state.entries.value = update.entries;
  if (update.history) state.history.value = update.history;
  for (const [path, value] of update.points ?? []) {
    const point = state.points.get(path);
    if (point) point.value = value ?? undefined;
  }
  for (const { delta, ...rest } of update.files ?? []) {
    const view = state.files.get(rest.file);
    if (view) view.value = { ...rest, top: withDelta(view.value?.top, delta) };
  }
  if (update.answer) {
    awaited.get(update.answer.id)?.(update.answer);
    awaited.delete(update.answer.id);
  }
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
  state.link.value = 'lost';
  for (const settle of awaited.values())
    settle({ refusal: 'The host was lost before it answered, so this may not be saved.' });
  awaited.clear();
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
    else state.frame.value = new Frame(new Float32Array(data), framed);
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
