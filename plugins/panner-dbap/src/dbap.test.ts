import { createLayout, positionAt, presetLayout, toPolar, type Atom } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { dbap } from './dbap.js';

const corridor = createLayout({
  speakers: [-3, -1, 1, 3].map((x) => ({ azimuth: x < 0 ? 90 : -90, distance: Math.abs(x) })),
});

async function panner({ layout = corridor, rolloff = 6, blur = 0 } = {}) {
  const context = { args: [], layout, hasLayout: true, parameters: { rolloff, blur } };
  const instance = await dbap.create(context as never);
  return {
    send: (...atoms: Atom[]) => instance.message!(atoms, 0),
    /** In metres. */
    at(x: number, y = 0, spread = 0) {
      const { azimuth, distance } = toPolar({ x, y, z: 0 });
      const position = positionAt(azimuth, 0, distance / layout.radius);
      const out = new Float32Array(layout.speakers.length);
      instance.gains({ ...position, index: 0, spread, coord: undefined }, out);
      return [...out];
    },
  };
}

const normalised = (...gains: number[]) =>
  gains.map((gain) => expect.closeTo(gain / Math.hypot(...gains), 4));

describe('panner.dbap', () => {
  it('gives each speaker a gain inverse to its distance, at constant power', async () => {
    expect((await panner()).at(2)).toEqual(normalised(1 / 5, 1 / 3, 1, 1));
  });

  it('squares the fall at a rolloff of 12 dB', async () => {
    expect((await panner({ rolloff: 12 })).at(0)).toEqual(normalised(1 / 9, 1, 1, 1 / 9));
  });

  it('plays a source on a speaker from it alone, until there is blur', async () => {
    expect((await panner()).at(1)).toEqual(normalised(0, 0, 1, 0));
    const blurred = [4, 2, 0, 2].map((metres) => 1 / Math.hypot(metres, 1));
    expect((await panner({ blur: 0.5 })).at(1)).toEqual(normalised(...blurred));
  });

  it('keeps a far source on its own side', async () => {
    expect((await panner()).at(500)).toEqual(normalised(0, 0, 0, 1));
  });

  it('reaches every speaker alike at full spread', async () => {
    expect((await panner()).at(3, 0, 1)).toEqual(normalised(1, 1, 1, 1));
  });

  it('makes up for a speaker of weight 0, and is silent when all are', async () => {
    const { send, at } = await panner();
    send('weight', 3, 0);
    expect(at(2)).toEqual(normalised(1 / 5, 1 / 3, 0, 1));
    for (const channel of [1, 2, 4]) send('weight', channel, 0);
    expect(at(2)).toEqual([0, 0, 0, 0]);
  });

  it('refuses a weight for a channel that is no speaker', async () => {
    const { send } = await panner({ layout: presetLayout('5.1') });
    expect(() => send('weight', 4, 1)).toThrow('channel 4 takes no panned sound');
    expect(() => send('weight', 1, -1)).toThrow('the weight cannot be -1');
  });
});
