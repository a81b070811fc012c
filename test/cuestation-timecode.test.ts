import { expect, it } from 'vitest';
import { ramp, STEP, WT } from './support/decks.js';
import { playDesk } from './support/desk.js';
import { peak, RATE, wavBytes } from './support/show.js';
import { joined, ltc, timedShow } from './support/timecode.js';

it("runs a deck by time code, and answers CueStation's points and externals", () => {
  const code = joined(ltc('01:00:00:00', 2, { speed: 1.001 }), ltc('01:00:03:00', 1), 1.5);
  const show = timedShow({
    timecode: 'Input = 1\nOutput = 4',
    sources: [
      { name: 'a', file: 'ramp.wav', autoplay: false, to: 'out 1' },
      { name: 'b', file: 'ramp.wav', autoplay: false, to: 'out 2' },
    ],
    cues: { cues: [{ id: 7 }], lists: [{ id: 1, cues: [{ cue: 7, at: '01:00:01:00' }] }] },
    files: { 'ramp.wav': wavBytes([ramp(4)]), 'in.wav': wavBytes([code]) },
  });
  const { at, channels, got } = playDesk(
    show,
    `0 ${WT} Deck 1 Media = "a; b"
0 ${WT} Track 130 Offset = 4800
0 ${WT} Deck 1 TimeCode = 01:00:00:20
0 Automation TimeCode Enable = false
0 /smpte/dropout 2
1.5 TimeCode MTC?
2.8 ${WT} Deck 1 Position?
3.5 ${WT} Deck 1 Status?
3.5 Automation 1 Active Cue ID?
3.5 ${WT} TimeCode Enable = false
3.5 /smpte/level 33
3.6 /smpte/generator 30 01:00:01:00
4 /smpte/stop`,
    4.5,
  );
  const places = (time: number) =>
    at(time)
      .slice(0, 2)
      .map((x) => x / STEP / RATE);
  const near = (times: number[]) => times.map((time) => expect.closeTo(time, 3));
  expect([0.7, 1.9, 2.8, 3.5, 3.9].map(places)).toEqual(
    [
      [0, 0],
      [1.1019, 1.0019],
      [3, 2.9],
      [0, 0],
      [0, 0],
    ].map(near),
  );
  expect(Number(got.get('TimeCode MTC'))).toBe(0x21_00_01_0c);
  expect(Number(got.get(`${WT} Deck 1 Position`)) / RATE).toBeCloseTo(3, 3);
  expect(got.get(`${WT} Deck 1 Status`)).toBe('paused');
  expect(got.get('Automation 1 Active Cue ID')).toBe('-1');
  expect(peak(channels[3].subarray(3.6 * RATE, 4 * RATE))).toBeCloseTo(1 / 3, 4);
  expect(peak(channels[3].subarray(4.01 * RATE))).toBe(0);
});
