import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import { toProblem, UserError, type Host } from 'periphon/sdk';
import { WebSocketServer, type WebSocket } from 'ws';
import { consoleUrls } from './addresses.js';
import { Gate, urlOf } from './gate.js';
import type { Caller, Guard } from './guard.js';
import { servePage } from './pages.js';
import { MAX_REQUEST_BYTES } from './protocol.js';
import type { ConsoleSettings } from './settings.js';

const MAX_PAGES = 32;
const MAX_CONNECTIONS = 256;
/** Milliseconds. Node's own five minutes would cut off a long sound on Wi-Fi. */
const LONGEST_UPLOAD = 3600_000;

/** It lasts as long as the process, so that a restart from a tablet does not lock that tablet out. */
let madeUp: string | undefined;

function listenError(error: unknown, bind: string, port: number): UserError {
  const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
  return new UserError(
    `the console cannot listen on ${bind}, TCP port ${port}: ` +
      (busy ? 'the port is in use' : toProblem(error).message),
    (busy ? 'Is another Periphon running? Stop it, or use --port-offset. ' : '') +
      'In the Ports section, "console = <port>" moves the console and "console = off" turns it off.',
  );
}

/** Serves the page, and hands each socket that passes the gate to `join`. Resolves to its stop. */
export async function startServer(
  host: Host,
  port: number,
  settings: ConsoleSettings,
  guard: Guard,
  join: (socket: WebSocket, caller: Caller) => void,
): Promise<() => void> {
  const { bind } = host.network;
  const gate = new Gate(host.network, port, { ...settings, token: settings.token ?? madeUp });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  const callerOf = (request: IncomingMessage): Caller => ({
    sender: { name: `console ${request.socket.remoteAddress}:${request.socket.remotePort}` },
    role: gate.roleOf(request) ?? 'view',
  });

  const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const url = urlOf(request);
    const route = `${request.method} ${url?.pathname}`;
    const isUpload = route === 'POST /upload';
    // Like a socket, an upload must come from the console's own page.
    const refused = gate.check(request, isUpload ? 'socket' : 'page');
    if (!url || refused || !['POST /upload', 'GET /picture', 'GET /panel'].includes(route))
      return servePage(gate, request, response);
    const { serveUpload, servePicture } = await import('./editing/routes.js');
    const visit = { request, response, url, caller: callerOf(request) };
    if (route === 'GET /panel')
      return (await import('./editing/panels.js')).servePanel(host, visit);
    return isUpload ? serveUpload(host, guard, visit) : servePicture(host, visit);
  };

  const server = createServer({ requestTimeout: LONGEST_UPLOAD }, (request, response) => {
    serve(request, response).catch((error: unknown) => {
      host.log.warn(`the console cannot serve its page: ${toProblem(error).message}`);
      response.writeHead(500).end("The console's files are missing. Reinstall Periphon.");
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const full = sockets.clients.size >= MAX_PAGES;
    const status = gate.check(request, 'socket')?.status ?? (full ? 503 : undefined);
    if (status !== undefined) {
      const answer = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`;
      socket.end(answer, () => socket.destroy());
      return;
    }
    sockets.handleUpgrade(request, socket, head, (opened) => join(opened, callerOf(request)));
  });

  try {
    await once(server.listen(port, bind), 'listening');
  } catch (error) {
    throw listenError(error, bind, port);
  }
  server.on('error', (error) => host.log.warn(`console: ${error.message}`));

  // A token from the config is the user's secret, so it stays out of the log.
  const generated = settings.token === undefined ? gate.token : undefined;
  madeUp = generated;
  for (const url of consoleUrls(bind, port, generated)) host.log.info(`console at ${url}`);
  if (generated) {
    host.log.info("the console's token changes at each start, unless a Console section sets Token");
  }

  return () => {
    for (const socket of sockets.clients) socket.terminate();
    server.close();
    server.closeAllConnections();
  };
}
