import fc from 'fast-check';
import { isUserError } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { decodeChannel, encodeChannel } from './channel.js';
import { addressOf, decodeShow, encodeShow } from './msc/codec.js';
import { decodeMachine, encodeMachine } from './service/index.js';
import { hex, splitMessages } from './wire.js';
import { parseTime } from './words.js';

const bytes = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
const split = (text: string) => splitMessages(bytes(text)).map(hex);

describe('bytes', () => {
  it('are cut into messages, through running status and real-time bytes', () => {
    expect(split('90 3C 40 3E F8 00 C1 05 06 F0 7D FA 01 F7 F1 23')).toEqual([
      ...['90 3C 40', 'F8', '90 3E 00', 'C1 05', 'C1 06', 'FA', 'F0 7D 01 F7', 'F1 23'],
    ]);
  });

  it.each([
    ['90 3C', '90 3C is cut short'],
    ['90 3C 80 3C 00', '90 3C is cut short'],
    ['F0 7F 01', 'F0 7F 01 is cut short'],
    ['3C 40', 'no MIDI message starts with 60'],
    ['F7', 'no MIDI message starts with 247'],
    ['F1 00 00', 'no MIDI message starts with 0'],
    ['', 'there are no MIDI bytes'],
    [`F0 ${'00'.repeat(8191)} F7`, 'at most 8192'],
  ])('that are no message are refused (%#)', (text, cause) => {
    expect(() => split(text)).toThrow(cause);
  });

  it('of any kind are read or refused, and never break a reader', () => {
    const data = fc.array(fc.integer({ min: 0, max: 127 }), { maxLength: 14 });
    const head = fc.constantFrom([0xf0, 0x7f, 1, 2], [0xf0, 0x7f, 1, 6], [0xf0, 0x7f, 1, 6, 0x44]);
    const framed = fc.tuple(head, data).map((parts) => [...parts.flat(), 0xf7]);
    const property = fc.property(fc.oneof(framed, fc.uint8Array()), (values) => {
      try {
        for (const one of splitMessages(values)) {
          const read = [
            decodeChannel(one),
            decodeMachine(one, 1),
            addressOf(one) && decodeShow(one),
          ];
          JSON.stringify(read, (_, value: unknown) => (expect(value).not.toBeNaN(), value));
        }
      } catch (error) {
        if (!isUserError(error)) throw error;
      }
    });
    fc.assert(property, { seed: 16, numRuns: 500 });
  });
});

it.each([
  [-8192, 'E2 00 00'],
  [0, 'E2 00 40'],
  [8191, 'E2 7F 7F'],
])('a pitch bend of %d is %s', (value, text) => {
  expect(hex(encodeChannel({ kind: 'bend', channel: 3, value }))).toBe(text);
  expect(decodeChannel(bytes(text))).toEqual({ kind: 'bend', channel: 3, value });
});

describe('MSC', () => {
  it.each([
    ['go 25.5 3', '01 32 35 2E 35 00 33', { cue: '25.5', list: '3' }],
    ['go 2.10', '01 32 2E 31 30', { cue: '2.10' }],
    ['go', '01', {}],
    ['timed_go 00:00:05:00 7', '04 60 00 05 00 00 37', { cue: '7' }],
    ['set 300 16383', '06 2C 02 7F 7F', { number: 300, value: 16383 }],
    ['fire 9', '07 09', { number: 9 }],
    ['standby+ 2', '11 32', { list: '2' }],
    ['all_off', '08', {}],
  ])('spells and reads %s', (words, body, parts) => {
    const message = `F0 7F 01 02 10 ${body} F7`;
    expect(hex(encodeShow(words.split(' '), { device: 1, format: 0x10 }))).toBe(message);
    expect(decodeShow(bytes(message))).toEqual({ action: words.split(' ')[0], ...parts });
  });

  it('takes the empty parts and spare zeros that desks send', () => {
    expect(decodeShow(bytes('F0 7F 01 02 01 01 00 31 00 F7'))).toEqual({ action: 'go', list: '1' });
  });
});

describe('MMC', () => {
  const LOCATE = 'F0 7F 7F 06 44 06 01 21 00 1E 0C 00 F7';

  it('spells a locate with its rate', () => {
    const command = { action: 'locate', time: parseTime('01:00:30:12', 25) } as const;
    expect(hex(encodeMachine(command))).toBe(LOCATE);
    expect(decodeMachine(bytes(LOCATE), 5)).toEqual([command]);
  });

  it('reads several commands, steps over unknown ones, and minds the device', () => {
    const message = bytes('F0 7F 05 06 01 40 03 4F 01 02 02 F7');
    expect(decodeMachine(message, 5)).toEqual([{ action: 'stop' }, { action: 'play' }]);
    expect(decodeMachine(message, 6)).toEqual([]);
  });

  it.each(['00:01:00;01', '00:00:00:30', '24:00:00:00'])('has no time %s', (text) => {
    expect(() => parseTime(text, undefined)).toThrow('there is no time');
  });
});
