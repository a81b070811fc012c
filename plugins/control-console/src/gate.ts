import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import os from 'node:os';
import type { Network } from 'periphon/sdk';
import type { Role } from './protocol.js';
import type { ConsoleSettings, Grant } from './settings.js';

export interface Refusal {
  readonly status: 400 | 401 | 403;
  readonly reason: string;
}

const COOKIE_SECONDS = 365 * 24 * 3600;

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/** Undefined when the header or the path is malformed. */
export function urlOf({ headers, url = '' }: IncomingMessage): URL | undefined {
  const whole = `http://${headers.host}${url}`;
  const plain = /^[\w.:[\]-]+$/.test(headers.host ?? '') && url.startsWith('/');
  return plain && URL.canParse(whole) ? new URL(whole) : undefined;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Decides who gets the page and the socket. */
export class Gate {
  /** The one that may edit. Undefined on loopback, unless the config gives a token of any role. */
  readonly token: string | undefined;
  private readonly grants: readonly Grant[];
  private readonly exposed: boolean;
  private readonly names: readonly string[];
  private readonly cookieName: string;

  constructor(
    private readonly network: Pick<Network, 'bind' | 'allows'>,
    port: number,
    settings: ConsoleSettings,
  ) {
    this.exposed = !isLoopback(network.bind);
    const lesser = settings.lesserTokens ?? [];
    this.token =
      settings.token ??
      (this.exposed || lesser.length > 0 ? randomBytes(12).toString('hex') : undefined);
    this.grants = this.token === undefined ? [] : [{ token: this.token, role: 'edit' }, ...lesser];
    const machine = os.hostname().toLowerCase();
    const own = [machine, `${machine.split('.')[0]}.local`, network.bind.toLowerCase()];
    this.names = [...settings.hosts, ...(this.exposed || lesser.length > 0 ? own : [])];
    // Browsers share cookies between ports, and one machine may run several shows.
    this.cookieName = `periphon-${port}`;
  }

  /** Undefined lets the request in. */
  check(request: IncomingMessage, kind: 'page' | 'socket'): Refusal | undefined {
    if (!this.network.allows(request.socket.remoteAddress ?? '')) {
      return { status: 403, reason: "This device is not on the show's allow-list." };
    }
    const url = urlOf(request);
    if (!url) return { status: 400, reason: 'The request is malformed.' };
    if (!this.answersTo(url.hostname.replace(/^\[|\]$/g, ''))) {
      const fix = "Use the address that Periphon printed, or add the name to the Console section's";
      return { status: 403, reason: `The console does not answer to this name. ${fix} Hosts.` };
    }
    // Browsers leave Origin out when they navigate, and never when they open a socket.
    const { origin } = request.headers;
    const own = origin === `http://${url.host}` || origin === `https://${url.host}`;
    if (!own && (origin !== undefined || kind === 'socket')) {
      return { status: 403, reason: "Only the console's own page may use the console." };
    }
    if (this.roleOf(request)) return undefined;
    const wrong = url.searchParams.has('token');
    return {
      status: 401,
      reason: wrong ? 'That token is wrong.' : 'This console needs its token.',
    };
  }

  /** Undefined without a token that is needed. */
  roleOf(request: IncomingMessage): Role | undefined {
    if (this.token === undefined) return 'edit';
    const offered = urlOf(request)?.searchParams.get('token') ?? this.tokenInCookie(request);
    if (offered === undefined) return undefined;
    return this.grants.find(({ token }) => timingSafeEqual(digest(offered), digest(token)))?.role;
  }

  /** The `Set-Cookie` value that keeps a browser signed in. */
  cookie(token: string): string {
    const value = Buffer.from(token).toString('base64url');
    return `${this.cookieName}=${value}; Path=/; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax`;
  }

  /** DNS rebinding works through a stranger's name, so a bare address is safe. */
  private answersTo(name: string): boolean {
    return isLoopback(name) || this.names.includes(name) || (this.exposed && isIP(name) !== 0);
  }

  private tokenInCookie({ headers }: IncomingMessage): string | undefined {
    const prefix = `${this.cookieName}=`;
    const pair = headers.cookie?.split(/;\s*/).find((cookie) => cookie.startsWith(prefix));
    return pair && Buffer.from(pair.slice(prefix.length), 'base64url').toString();
  }
}
