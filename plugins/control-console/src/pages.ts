import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { urlOf, type Gate } from './gate.js';

const HTML = 'text/html; charset=utf-8';

/** Nothing else is served, so no request can name a file. */
const FILES = new Map([
  ['/', { name: 'index.html', type: HTML }],
  ['/console.js', { name: 'console.js', type: 'text/javascript; charset=utf-8' }],
  ['/console.css', { name: 'console.css', type: 'text/css; charset=utf-8' }],
  ['/icon.svg', { name: 'icon.svg', type: 'image/svg+xml' }],
]);

const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

const read = (name: string): Promise<string> =>
  readFile(new URL(`../dist/web/${name}`, import.meta.url), 'utf8');

export async function servePage(
  gate: Gate,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const answer = (status: number, body: string, headers: Record<string, string> = {}): void => {
    response.writeHead(status, {
      'Content-Type': 'text/plain; charset=utf-8',
      // Older Safari does not count a socket as 'self'.
      'Content-Security-Policy': `${POLICY}; connect-src 'self' ws://${urlOf(request)?.host}`,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'same-origin',
      'Cache-Control': 'no-store',
      ...headers,
    });
    response.end(body);
  };

  const refusal = gate.check(request, 'page');
  if (refusal?.status === 401) {
    const form = (await read('token.html')).replace('{reason}', refusal.reason);
    return answer(401, form, { 'Content-Type': HTML });
  }
  if (refusal) return answer(refusal.status, refusal.reason);
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return answer(405, 'The console takes GET only.', { Allow: 'GET, HEAD' });
  }
  const url = urlOf(request);
  const token = url?.searchParams.get('token') ?? undefined;
  // The redirect takes the token out of the address bar, where anyone in the booth could read it.
  if (token !== undefined) {
    return answer(303, '', { Location: '/', 'Set-Cookie': gate.cookie(token) });
  }
  const file = FILES.get(url?.pathname ?? '');
  if (!file) return answer(404, 'There is no such page. The console is at /.');
  answer(200, await read(file.name), { 'Content-Type': file.type });
}
