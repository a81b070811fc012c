import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { int32, prefixed, slip } from '../../../../test/support/osc.js';
import { isUserError } from '../../sdk/index.js';
import { framingFor } from './framing.js';
import { NETWORK_LIMITS } from './limits.js';

const SEEDED = { seed: 3, numRuns: 200 };
const { packetBytes } = NETWORK_LIMITS;

/** Feeds the stream in pieces of the given sizes, over and over, and then closes it. */
function cut(format: 'osc' | 'text', stream: Buffer, sizes = [stream.length]) {
  const framing = framingFor(format, stream[0]);
  const frames = [];
  for (let at = 0, i = 0; at < stream.length; i++) {
    frames.push(...framing.read(stream.subarray(at, (at += sizes[i % sizes.length]))));
  }
  return [...frames, ...framing.finish()];
}

const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const byte = fc.oneof(fc.constantFrom(0, 10, 13, 0xc0, 0xdb, 0xdc, 0xdd), fc.nat(255));
const bytes = fc.array(byte, { minLength: 1, maxLength: 60 }).map((list) => Buffer.from(list));
const packets = fc.array(bytes, { minLength: 1 });

describe.each([
  ['a length prefix', prefixed],
  ['SLIP', slip],
])('%s', (_, wrap) => {
  it('gives the same packets however the stream is split', () => {
    const property = fc.property(packets, sizes, (sent, pieces) => {
      expect(cut('osc', Buffer.concat(sent.map(wrap)), pieces)).toEqual(sent);
    });
    fc.assert(property, SEEDED);
  });

  it('frames a reply as the client does', () => {
    const property = fc.property(bytes, (packet) => {
      expect(framingFor('osc', wrap(packet)[0]).wrap(packet)).toEqual(wrap(packet));
    });
    fc.assert(property, SEEDED);
  });

  it('takes a packet of the largest size', () => {
    const packet = Buffer.alloc(packetBytes, 0xc0);
    const [frame] = cut('osc', wrap(packet), [1000]);
    expect(packet.equals(frame as Buffer)).toBe(true);
  });

  it('reports a packet that the close cut short', () => {
    const stream = wrap(Buffer.from('/a\0\0,\0\0\0')).subarray(0, -2);
    expect(cut('osc', stream)).toEqual([expect.stringMatching(/middle of a packet/)]);
  });
});

describe('OSC over TCP', () => {
  it('takes SLIP with no leading marker', () => {
    const packet = Buffer.from('/a\0\0');
    expect(cut('osc', slip(packet).subarray(1))).toEqual([packet]);
  });

  it('skips a SLIP packet that is too long or badly escaped, and reads on', () => {
    const good = Buffer.from('/a\0\0');
    const long = slip(Buffer.alloc(3 * packetBytes, 1));
    const stream = Buffer.concat([long, Buffer.from([0xdb, 1, 0xc0]), slip(good)]);
    expect(cut('osc', stream, [5000])).toEqual([
      expect.stringMatching(/longer than/),
      expect.stringMatching(/escape/),
      good,
    ]);
  });

  it.each([packetBytes + 1, 2 ** 31 - 1, -1])('gives up on a length of %i', (size) => {
    expect(() => cut('osc', int32(size))).toThrow(/length prefix/);
  });

  it('passes over an empty packet', () => {
    const packet = Buffer.from('/a\0\0');
    expect(cut('osc', Buffer.concat([int32(0), prefixed(packet)]))).toEqual([packet]);
  });
});

describe('lines', () => {
  it('are the same whatever ends them and however they are split', () => {
    const line = fc.string({ unit: 'grapheme' }).map((text) => `/${text}`);
    const end = fc.constantFrom('\n', '\r', '\r\n', '\n\n');
    const ended = fc.array(fc.tuple(line, end));
    const property = fc.property(ended, line, sizes, (lines, last, pieces) => {
      const stream = Buffer.from(lines.flat().join('') + last);
      expect(cut('text', stream, pieces).map(String)).toEqual([...lines.map(([l]) => l), last]);
    });
    fc.assert(property, SEEDED);
  });

  it('go on after one that is too long, and none of it is run', () => {
    const stream = Buffer.from(`/a ${' '.repeat(3 * packetBytes)}/tail\n/next\n`);
    expect(cut('text', stream, [999]).map(String)).toEqual([
      expect.stringMatching(/longer than/),
      '/next',
    ]);
  });

  it.each([
    ['a form', 'POST / HTTP/1.1\r\nHost: localhost\r\n\r\n/AM/Mute\n'],
    ['a very long URL', `POST /${'a'.repeat(2 * packetBytes)} HTTP/1.1\r\n\r\n/AM/Mute\n`],
    ['a TLS greeting', '\x16\x03\x01\n/AM/Mute\n'],
  ])('end at once when a browser sends %s', (_, request) => {
    for (const size of [1, 4096]) {
      expect(() => cut('text', Buffer.from(request), [size])).toThrow(/this port takes/);
    }
  });
});

it('makes the same of any junk however it is split, and refuses only with a UserError', () => {
  const outcome = (...args: Parameters<typeof cut>) => {
    try {
      return cut(...args);
    } catch (error) {
      expect(isUserError(error)).toBe(true);
      return String(error);
    }
  };
  const format = fc.constantFrom('osc' as const, 'text' as const);
  const property = fc.property(format, bytes, sizes, (kind, junk, pieces) => {
    expect(outcome(kind, junk, pieces)).toEqual(outcome(kind, junk));
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});
