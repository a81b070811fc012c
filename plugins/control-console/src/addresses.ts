import { isIP } from 'node:net';
import os from 'node:os';

/** The URLs to print. A wildcard is no use in a browser, so it gives one for each interface. */
export function consoleUrls(bind: string, port: number, token?: string): string[] {
  const everywhere = bind === '0.0.0.0' || bind === '::';
  const names = everywhere
    ? Object.values(os.networkInterfaces())
        .flatMap((addresses) => addresses ?? [])
        .filter(({ family }) => family === 'IPv4')
        .map(({ address }) => address)
    : [bind];
  const query = token === undefined ? '' : `?token=${token}`;
  return names.map((name) => `http://${isIP(name) === 6 ? `[${name}]` : name}:${port}/${query}`);
}
