import { readFile } from 'node:fs/promises';
import type { Host } from 'periphon/sdk';
import type { Visit } from './routes.js';

const HEADERS = {
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** `GET /panel?patch=echo`. The request names a patch, and only that patch's plugin names the file. */
export async function servePanel(host: Host, { response, url }: Visit): Promise<void> {
  const name = url.searchParams.get('patch');
  const panel = (await host.projects.patches()).find((patch) => patch.name === name)?.panel;
  const code = panel && (await readFile(new URL(panel)).catch(() => undefined));
  if (!code) {
    response.writeHead(404, { ...HEADERS, 'Content-Type': 'text/plain' });
    return void response.end('That patch has no panel, or its file cannot be read.');
  }
  response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/javascript; charset=utf-8' });
  response.end(code);
}
