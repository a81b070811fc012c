import os from 'node:os';
import { describe, expect, it } from 'vitest';
import { consoleUrls } from './addresses.js';
import { Gate } from './gate.js';

const gateOn = (bind, settings = {}, allows = () => true) =>
  new Gate({ bind, allows }, 15080, { hosts: [], ...settings });

const ask = (gate, headers, { url = '/', kind = 'page' } = {}) =>
  gate.check({ headers, url, socket: { remoteAddress: '127.0.0.1' } }, kind)?.status ?? 200;

describe('on loopback', () => {
  const gate = gateOn('127.0.0.1');

  it.each(['127.0.0.1:15080', 'localhost:15080', 'LOCALHOST', '[::1]:15080', 'localhost:8000'])(
    'answers to %s without a token',
    (host) => expect(ask(gate, { host })).toBe(200),
  );

  it.each(['other.example:15080', '127.0.0.1.other.example', 'localhost.example', '192.0.2.1'])(
    'does not answer to %s',
    (host) => expect(ask(gate, { host })).toBe(403),
  );

  it.each([undefined, '', 'other.example@localhost', 'localhost/x', '[', 'localhost:99999'])(
    'calls the Host %j malformed',
    (host) => expect(ask(gate, { host })).toBe(400),
  );

  it.each(['http://other.example', 'http://localhost:8000', 'null', ''])(
    'refuses pages and sockets to the origin %j',
    (origin) => {
      expect(ask(gate, { host: 'localhost:15080', origin })).toBe(403);
      expect(ask(gate, { host: 'localhost:15080', origin }, { kind: 'socket' })).toBe(403);
    },
  );

  it('opens a socket only for its own page', () => {
    const host = 'localhost:15080';
    expect(ask(gate, { host, origin: `http://${host}` }, { kind: 'socket' })).toBe(200);
    expect(ask(gate, { host }, { kind: 'socket' })).toBe(403);
  });

  it('asks for a token that the config sets', () => {
    expect(ask(gateOn('127.0.0.1', { token: 'secret' }), { host: 'localhost' })).toBe(401);
  });
});

describe('beyond loopback', () => {
  const host = '192.0.2.1:15080';

  it('makes up a new token when there is none, and requires it of everyone', () => {
    const gate = gateOn('0.0.0.0');
    expect(gate.token).toMatch(/^[0-9a-f]{24}$/);
    expect(gate.token).not.toBe(gateOn('0.0.0.0').token);
    expect(ask(gate, { host })).toBe(401);
    expect(ask(gate, { host: 'localhost' })).toBe(401);
    expect(ask(gate, { host, origin: `http://${host}` }, { kind: 'socket' })).toBe(401);
    expect(ask(gate, { host }, { url: '/?token=' })).toBe(401);
    expect(ask(gate, { host }, { url: `/?token=${gate.token}` })).toBe(200);
  });

  it('takes its own cookie, whatever the token holds, and no other', () => {
    const gate = gateOn('0.0.0.0', { token: 'zwölf; Töne' });
    const cookieOf = (from) => `a=b; ${from.cookie(from.token).split(';')[0]}`;
    expect(ask(gate, { host, cookie: cookieOf(gate) })).toBe(200);
    expect(ask(gate, { host, cookie: cookieOf(gateOn('0.0.0.0')) })).toBe(401);
  });

  it("answers to the machine's name and to listed names only", () => {
    const gate = gateOn('0.0.0.0', { token: 't', hosts: ['sound.example'] });
    const url = '/?token=t';
    expect(ask(gate, { host: os.hostname() }, { url })).toBe(200);
    expect(ask(gate, { host: 'Sound.example:15080' }, { url })).toBe(200);
    expect(ask(gate, { host: 'other.example:15080' }, { url })).toBe(403);
  });

  it('puts the allow-list before the token', () => {
    const gate = gateOn('0.0.0.0', { token: 't' }, () => false);
    expect(ask(gate, { host }, { url: '/?token=t' })).toBe(403);
  });
});

it('prints addresses that a browser can open', () => {
  expect(consoleUrls('::1', 80)).toEqual(['http://[::1]:80/']);
  expect(consoleUrls('0.0.0.0', 15080, 'abc')).toContain('http://127.0.0.1:15080/?token=abc');
});
