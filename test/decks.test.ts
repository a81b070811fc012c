import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { CUES } from './support/cues.js';
import { deckShow, ramp, STEP, WT } from './support/decks.js';
import { RATE, readWav, render, wavBytes } from './support/show.js';
import { largestDifference } from './support/sound.js';

const frames = (seconds: number) => Math.round(seconds * RATE);

/** A score's lines may say `WT` for the unit, in an address that needs no quotes before a `=`. */
function play(show: string, lines: string, duration: number, args: string[] = []) {
  const score = lines
    .replace(/^(\S+) ([^/=\n][^=\n]*) = /gm, '$1 /set "$2" ')
    .replace(/^(\S+) ([^/\n].*)\?$/gm, '$1 /get "$2"')
    .replaceAll('WT', WT);
  const result = render(show, { score, duration, args });
  return {
    ...result,
    /** The frame of its file, from 0, that each of these outputs plays; -1 for silence. */
    heard: (time: number, ...outputs: number[]) =>
      outputs.map((output) => Math.round(result.at(time)[output - 1] / STEP) - 1),
    got: [...result.output.matchAll(/^WildTracks 1 (.* = .*)/gm)].map(([, line]) => line),
  };
}

describe('a Wild Tracks deck', () => {
  it('keeps its tracks sample-locked through a pause, a seek, a hold and a late arrival', () => {
    const { heard, got, output } = play(
      deckShow(),
      `0 WT Media Path = "nowhere; media"
0 WT Track 129-132 Azimuth = 0 -45 0 -90
0 WT Track 130 Offset = 1001
0 WT Deck 1 Media = "long.wav; long.wav; music"
0.05 WT Deck 1 Duration; WT Track 129 Count; WT Track 131 Channel; WT Channel 1-9 Deck?
0.1001 WT Deck 1 Status = playing
0.2 WT Deck 1 Position; WT Channel 1 Status?
0.3001 WT Deck 1 Status = paused
0.4003 WT Deck 1 Status = playing
0.5 WT Track 132 Path Media = long.wav
0.6 WT Deck 1 Position = 70001
0.7 Master WT Deck Hold = 1
0.7 WT Track 257 Azimuth = 90
0.7 WT Track 257 Path Media = short.wav
0.7 WT Deck 2 Status = playing
0.75 WT Deck 1-2 Status; WT Deck 1 Media?
0.8002 Master WT Deck Hold = 0
0.9 WT Track 130 Enable = false
0.9 WT Track 129 Level = -6.0206
1 WT Track 130 Enable = true
1.05 /P/mute 1
1.15 /P/mute 0
1.25 WT Deck 1 Position?
1.5 WT Deck 1-2 Status; WT Deck 1 Position?`,
      1.55,
    );
    expect(output).not.toMatch(/warning|error/);
    const all = (position: number, late = -1) => [position, position - 1001, position, late];
    const at = (time: number) => heard(time, 1, 2, 5, 3);
    const start = frames(0.1001);
    expect(at((start - 1) / RATE)).toEqual([-1, -1, -1, -1]);
    expect(at(start / RATE)).toEqual([0, -1, 0, -1]);
    expect(at((start + 1001) / RATE)).toEqual(all(1001));
    expect(at(0.35)).toEqual([-1, -1, -1, -1]);
    const resumed = (time: number) => frames(0.2) + frames(time) - frames(0.4003);
    expect(at(0.45)).toEqual(all(resumed(0.45)));
    expect(at(0.55)).toEqual(all(resumed(0.55), resumed(0.55)));
    expect(at(0.65)).toEqual(all(70001 + frames(0.05), 70001 + frames(0.05)));
    expect(heard(0.78, 1, 7)).toEqual([-1, -1]);
    const since = (time: number) => frames(time) - frames(0.8002);
    const released = (time: number) => 70001 + frames(0.1) + since(time);
    expect(heard(0.85, 1, 7)).toEqual([released(0.85), since(0.85)]);
    expect(heard(0.95, 1, 2)).toEqual([expect.closeTo(released(0.95) / 2, -0.5), -1]);
    expect(heard(1.04, 2)).toEqual([released(1.04) - 1001]);
    expect(heard(1.25, 5)).toEqual([released(1.15)]);
    expect(got).toEqual([
      ...['Deck 1 Duration = 97001', 'Track 129 Count = 1', 'Track 131 Channel = 0'],
      ...[0, 0, 0, -1, -1, -1, -1, -1, -1].map((deck, i) => `Channel ${i + 1} Deck = ${deck}`),
      ...[`Deck 1 Position = ${frames(0.2) - start}`, 'Channel 1 Status = playing'],
      ...['Deck 1 Status = waiting', 'Deck 2 Status = waiting'],
      'Deck 1 Media = "long.wav; long.wav; music; long.wav"',
      `Deck 1 Position = ${released(1.15)}`,
      ...['Deck 1 Status = stopped', 'Deck 2 Status = stopped', 'Deck 1 Position = 0'],
    ]);
  });

  it('loops, and obeys cues, keys and the master stop unless it is isolated', () => {
    const cues = `version: 1
cues:
  - id: 1
    steps:
      - set:
          ${WT} Deck 1 Key: Vamp
          ${WT} Deck 1 Media: media/short.wav
          ${WT} Track 129 Loopback: -1
          ${WT} Deck 1 Status: playing
  - { id: 2, steps: [send: /wildtracks/loops 1 all 1] }
  - { id: 3, steps: [set: { ${WT} Deck 1 Status: stopped }, send: /wildtracks/key vamp reset] }`;
    const { heard, got, output } = play(
      deckShow({ files: { [CUES]: cues, 'broken.wav': 'RIFF' } }),
      `0.1 /go
0.35 /go
0.36 WT Track 129 Loopback; WT Track 129 Duration?
0.6 WT Deck 1 Status; WT Track 129 Loopback?
0.6 /wildtracks/key VAMP play position 0.25
0.7 /wildtracks/key * isolate decks 1
0.7 /go
0.8 /wildtracks/key vamp unisolate
0.8 /wildtracks/key vamp back
0.9 /stop
0.95 WT Deck 1 Status?
1 /wildtracks/key vamp clear
1 WT Deck 1 Media; WT Track 129 Loopback?
1 /wildtracks/path media add media
1 WT Deck 2 Media = "broken.wav; short.wav"
1 WT Deck 2 Status = playing
1 WT Deck 2 Media = "short.wav; missing.wav"
1 WT Deck 2 Media = ../long.wav
1 WT Track 1 Label = first
1 WT Deck 3 Status = recording
1 /wildtracks/key storm play
1 /wildtracks/key vamp paly`,
      1.1,
    );
    const at = (time: number) => heard(time, 1)[0];
    expect([0.1, 0.25, 0.45, 0.5 - 1 / RATE, 0.5].map(at)).toEqual([0, 2400, 2400, 4799, -1]);
    expect([0.62, 0.78, 0.85, 0.95, 1.05].map(at)).toEqual([3360, 1440, 2400, -1, 2400]);
    expect(got).toEqual([
      ...['Track 129 Loopback = 1', `Track 129 Duration = ${frames(0.4)}`],
      ...['Deck 1 Status = stopped', 'Track 129 Loopback = -1', 'Deck 1 Status = stopped'],
      ...['Deck 1 Media = ""', 'Track 129 Loopback = 0'],
    ]);
    for (const refusal of [
      /deck-2-1 stays silent: .*broken.wav/,
      /cannot find the file "missing.wav"/,
      /"..\/long.wav" lies outside the show folder/,
      /no "WildTracks 1 Track 1 Label"[^]*the first is 129/,
      /deck 3 has no track to record on/,
      /no deck has the key "storm"/,
      /Did you mean "play"/,
    ])
      expect(output).toMatch(refusal);
  });

  it('fades out with a panic, and plays again at its own level', () => {
    const { at, heard, got } = play(
      deckShow(),
      `0 WT Deck 1 Media = "long.wav; music"
0 WT Deck 1 Status = playing
0.2 /cue/panic 0.4
0.7 WT Deck 1 Status?
0.8 WT Deck 1 Status = playing`,
      1,
    );
    const half = expect.closeTo(frames(0.4) / 2, -4);
    expect(heard(0.4, 1, 5)).toEqual([half, half]);
    expect(Math.hypot(...at(0.7))).toBe(0);
    expect(got).toEqual(['Deck 1 Status = stopped']);
    expect(heard(0.9, 1, 5)).toEqual([frames(0.1), frames(0.1)]);
  });

  it('records inputs beside a track, and plays the take back in time with it', () => {
    const input = ramp(1).map((x) => -x);
    const show = deckShow({
      configs: 'Inputs = 1-2',
      files: { 'in.wav': wavBytes([new Float32Array(RATE), input]), 'takes/Voice.wav': 'old' },
    });
    const { at, got, output } = play(
      show,
      `0 WT Recording Path = takes
0 WT Track 129 Path Media = long.wav
0 WT Track 130 Input = 2
0 WT Track 130 Label = Voice
0 WT Track 130 Azimuth = -45
0 WT Deck 1 Status = playing
0.1001 WT Deck 1 Status = recording
0.2 /stop
0.3002 WT Deck 1 Status = stopped
0.3002 WT Deck 1 Status = playing
0.4 WT Track 130 Path Media; WT Track 130 Offset?`,
      0.7,
      ['--input', path.join(show, 'in.wav')],
    );
    expect(output).not.toMatch(/warning|error/);
    const [from, to] = [frames(0.1001), frames(0.3002)];
    const [take] = readWav(path.join(show, 'takes/Voice-2.wav'));
    expect(largestDifference(take, input.slice(from, to))).toBe(0);
    expect(fs.readFileSync(path.join(show, 'takes/Voice.wav'), 'utf8')).toBe('old');
    expect(got).toEqual(['Track 130 Path Media = takes/Voice-2.wav', `Track 130 Offset = ${from}`]);
    // The take joins the project, and so the deck starts, on the next block.
    const top = Math.ceil(to / 64) * 64;
    const played = (frame: number) =>
      at((top + frame) / RATE).map((x) => Math.round(x / STEP) || 0);
    expect(played(from - 1).slice(0, 2)).toEqual([from, 0]);
    expect(played(from).slice(0, 2)).toEqual([from + 1, -from - 1]);
    expect(played(to - 1).slice(0, 2)).toEqual([to, -to]);
  });
});
