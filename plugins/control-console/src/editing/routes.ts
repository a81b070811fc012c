import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError, type Host } from 'periphon/sdk';
import type { Caller, Guard } from '../guard.js';
import type { UploadKind } from '../protocol.js';
import { refusalOf } from './refusal.js';
import { KINDS, pictureType } from './upload-kinds.js';
import { receiveUpload } from './uploads.js';

/** Whatever these routes send, no browser takes it for a page, and no other site can embed it. */
const INERT = {
  'Content-Security-Policy': "default-src 'none'; sandbox",
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** A request that the gate has let in. */
export interface Visit {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly url: URL;
  readonly caller: Caller;
}

/** `POST /upload?kind=sound&name=rain.wav`, with the file as its body. */
export async function serveUpload(host: Host, guard: Guard, visit: Visit): Promise<void> {
  const { request, response, url, caller } = visit;
  const answer = (status: number, body: object): void =>
    void response
      .writeHead(status, { ...INERT, 'Content-Type': 'application/json' })
      .end(JSON.stringify(body));
  try {
    const kind = url.searchParams.get('kind') ?? '';
    const length = request.headers['content-length'];
    if (!Object.hasOwn(KINDS, kind) || length === undefined)
      throw new UserError('the host did not understand the page', 'Reload the page.');
    const uploaded = await receiveUpload(host, {
      kind: KINDS[kind as UploadKind],
      name: url.searchParams.get('name') ?? '',
      bytes: Number(length),
      body: request,
      allow: () => guard.check({ needs: 'edit', name: 'upload' }, caller),
    });
    answer(200, uploaded);
  } catch (error) {
    answer(400, { refusal: refusalOf(error) });
  }
}

/** The full path of a file that lies inside the show, whatever links lead to it. */
async function inShow(show: string, name: string): Promise<string | undefined> {
  const [root, file] = await Promise.all([
    fs.realpath(show),
    fs.realpath(path.resolve(show, name)),
  ]);
  return file.startsWith(path.join(root, path.sep)) && (await fs.stat(file)).isFile()
    ? file
    : undefined;
}

/** `GET /picture?file=pictures/plan.png`. The type comes from its bytes, never from its name. */
export async function servePicture(host: Host, { response, url }: Visit): Promise<void> {
  const name = url.searchParams.get('file') ?? '';
  const file = await inShow(host.show.folder, name).catch(() => undefined);
  const type = file && (await pictureType(file).catch(() => undefined));
  if (!file || !type) {
    response.writeHead(404, { ...INERT, 'Content-Type': 'text/plain' });
    return void response.end('The show has no such picture.');
  }
  response.writeHead(200, { ...INERT, 'Content-Type': type });
  await pipeline(createReadStream(file), response).catch(() => response.destroy());
}
