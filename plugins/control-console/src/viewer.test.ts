import { expect, it, vi } from 'vitest';
import { decode, LOG_LENGTH } from './protocol.js';
import { Viewer } from './viewer.js';

function setUp() {
  const updates = [];
  const send = (json) => updates.push(decode(json));
  const socket = { bufferedAmount: 0, terminate: vi.fn(), send };
  const values = { 'system/level': -Infinity };
  const controls = { describe: (path) => path in values, get: (path) => values[path] };
  const viewer = new Viewer(socket, { sender: { name: 'console peer' }, role: 'edit' }, []);
  viewer.setWatch({ type: 'watch', points: ['system/level', 'nowhere'] });
  const tick = (now, shared = {}) => viewer.keepsUp(now) && viewer.sendUpdate(shared, controls);
  return { updates, socket, values, viewer, tick };
}

it('sends only what has changed, silence included', () => {
  const { updates, values, tick } = setUp();
  const shared = { panners: [] };
  tick(0, shared);
  tick(1, shared);
  values['system/level'] = -6;
  tick(2, shared);
  expect(updates).toEqual([
    {
      panners: [],
      points: [
        ['system/level', -Infinity],
        ['nowhere', null],
      ],
    },
    { points: [['system/level', -6]] },
  ]);
});

it('queues nothing for a stalled page, which wakes up to the present', () => {
  const { updates, values, viewer, tick } = setUp();
  for (let i = 1; i <= 1000; i++) {
    values['system/level'] = -i;
    viewer.addLog({ level: 'info', message: `line ${i}`, time: i });
    tick(i);
  }
  expect(updates).toHaveLength(8);
  viewer.seen();
  tick(1001);
  expect(updates[8].points).toEqual([['system/level', -1000]]);
  expect(updates[8].log).toHaveLength(LOG_LENGTH);
  expect(updates[8].log.at(-1).message).toBe('line 1000');
});

it('sends nothing into a full socket, and lets go of it after a minute', () => {
  const { updates, socket, tick } = setUp();
  socket.bufferedAmount = 1e6;
  tick(0);
  tick(59_000);
  expect(socket.terminate).not.toHaveBeenCalled();
  tick(61_000);
  expect(socket.terminate).toHaveBeenCalled();
  expect(updates).toEqual([]);
});
