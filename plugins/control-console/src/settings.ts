import { didYouMean, UserError, type Setting } from 'periphon/sdk';
import type { Role } from './protocol.js';

export interface Grant {
  readonly token: string;
  readonly role: Role;
}

/** The show's `Console` section. */
export interface ConsoleSettings {
  /** It may edit. */
  readonly token?: string;
  readonly lesserTokens?: readonly Grant[];
  /** More names by which browsers may reach this machine, in lower case. */
  readonly hosts: readonly string[];
}

const KEYS = ['Token', 'OperateToken', 'ViewToken', 'Hosts'];
const TOKEN_KEYS = new Map<string, Role>([
  ['token', 'edit'],
  ['operatetoken', 'operate'],
  ['viewtoken', 'view'],
]);

function readToken({ value, origin }: Setting): string {
  // Errors reach logs, so they leave out the line's text.
  const where = { file: origin.file, line: origin.line };
  const token = String(value[0] ?? '');
  if (value.length !== 1 || token === '') {
    throw new UserError(
      "the console's Token must be one word",
      'Put it in double quotes if it has spaces, or remove the line.',
      where,
    );
  }
  // 007 has arrived as the number 7.
  if (typeof value[0] === 'number' && !origin.text?.split(/[\s=:,;{}]+/).includes(token)) {
    throw new UserError("the console's Token reads as a number", 'Put it in double quotes.', where);
  }
  return token;
}

function readHosts({ value, origin }: Setting): string[] {
  const names = value
    .join(' ')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const bad = names.find((name) => !/^[a-z0-9._-]+$/.test(name));
  if (bad === undefined) return names;
  throw new UserError(
    `"${bad}" is not a host name`,
    'Give the name alone, with no http:// and no port: Hosts = sound.theatre.lan',
    origin,
  );
}

function readGrant(line: Setting, role: Role, earlier: readonly Grant[]): Grant {
  const token = readToken(line);
  const other = earlier.find((grant) => grant.token === token && grant.role !== role);
  if (!other) return { token, role };
  throw new UserError(
    `the same token is given to ${other.role} and to ${role}`,
    'Give each role a token of its own.',
    { file: line.origin.file, line: line.origin.line },
  );
}

export function readSettings(lines: readonly Setting[]): ConsoleSettings {
  const grants: Grant[] = [];
  const hosts: string[] = [];
  for (const line of lines) {
    const role = TOKEN_KEYS.get(line.key);
    if (role) grants.push(readGrant(line, role, grants));
    else if (line.key === 'hosts') hosts.push(...readHosts(line));
    else {
      throw new UserError(
        `the Console section has no key "${line.key}"`,
        `${didYouMean(line.key, KEYS)}It takes ${KEYS.join(', ')}.`,
        { file: line.origin.file, line: line.origin.line },
      );
    }
  }
  const token = grants.findLast(({ role }) => role === 'edit')?.token;
  return { token, lesserTokens: grants.filter(({ role }) => role !== 'edit'), hosts };
}
