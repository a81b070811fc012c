import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { deckShow, STEP, WT } from './support/decks.js';
import { until } from './support/live.js';
import { message, readMessage, udpClient } from './support/osc.js';
import { DEEP_BUFFERS, startRecordedHost } from './support/recorded-host.js';
import { readWav } from './support/show.js';

async function start(show: string, args: string[] = []) {
  const [host, client] = [await startRecordedHost(show, { args }), await udpClient()];
  const send = (packet: Buffer) => client.send(14005 + host.offset, packet);
  const answer = async () => readMessage((await until(() => client.received.shift(), '/got'))!);
  return {
    ...host,
    send,
    answer,
    set: (point: string, value: string) => send(message('/set', 'ss', `${WT} ${point}`, value)),
    /** Waits until outputs 1 and 2 play, and gives how many frames the second is behind. */
    async lag() {
      await until(() => host.now()[1] > 20_000 * STEP && host.now()[0] > 40_000 * STEP, 'sound');
      const [first, second] = readWav(host.file).map((channel) => channel.subarray(-2000));
      return new Set(
        [...first].map((x, i) => (Math.round((x - second[i]) / STEP) + 96000) % 96000),
      );
    },
  };
}

it('works a deck over OSC, and takes it up again, in lock and recording, after a crash', async () => {
  const show = deckShow({ configs: `${DEEP_BUFFERS}\nInputs = 1` });
  const host = await start(show);
  await host.send(message('/subscribe', 's', `${WT} Deck 1 Duration`));
  expect((await host.answer()).slice(1).join()).toMatch(/^sbh,.*,0$/);
  await host.set('Track 129-130 Loopback', '-1');
  await host.set('Track 130 Azimuth', '-45');
  await host.set('Track 130 Offset', '1001');
  await host.set('Track 131 Input', '1');
  await host.set('Deck 1 Media', 'long.wav; long.wav');
  await host.set('Deck 1 Status', 'recording');
  expect(Number((await host.answer()).at(-1))).toBeGreaterThanOrEqual(96000);
  expect(await host.lag()).toEqual(new Set([1001]));
  const state = path.join(show, '.periphon/state.json');
  await until(
    () => fs.existsSync(state) && fs.readFileSync(state, 'utf8').includes('deck-1-3.wav'),
  );
  await host.stop('SIGKILL');
  expect(readWav(path.join(show, 'recordings/deck-1-3.wav'))[0].length).toBeGreaterThan(20_000);

  const resumed = await start(show, ['--resume']);
  expect(await resumed.lag()).toEqual(new Set([1001]));
  await resumed.send(message('/get', 's', `${WT} Deck 1 Status; ${WT} Track 131 Path Media`));
  expect((await resumed.answer()).filter((_, i) => i === 4 || i === 6)).toEqual([
    3,
    'recordings/deck-1-3-2.wav',
  ]);
  await resumed.set('Deck 1 Status', 'stopped');
  await resumed.hears([0, 0]);
  expect(host.output() + resumed.output()).not.toMatch(/error|warning/);
});
