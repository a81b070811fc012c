import { expect, it } from 'vitest';
import { encode } from './protocol.js';
import { parseRequest } from './requests.js';

it('carries silence in a message', () => {
  const request = { type: 'message', address: '/AM/Volume', args: [-Infinity] };
  expect(parseRequest(encode(request))).toEqual(request);
});

it.each([
  null,
  7,
  { type: 'constructor' },
  { type: 'message', address: '/go' },
  { type: 'message', address: '/go', args: [null] },
  { type: 'watch', points: [1] },
  { type: 'watch', points: [], monitor: null },
  { type: 'watch', points: [], project: {} },
  { type: 'load' },
  { type: 'record', file: ['a'] },
])('refuses %j', (request) => {
  expect(() => parseRequest(JSON.stringify(request))).toThrow('did not understand');
});
