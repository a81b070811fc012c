import { expect, it } from 'vitest';
import { Monitor } from './monitor.js';

const message = (address, ...args) => ({ address, args, sender: { name: 'udp 127.0.0.1:9' } });
const ALL = { filter: '', droppedOnly: false };

it('keeps a lone message above a stream of positions', () => {
  const monitor = new Monitor();
  for (let i = 0; i < 10_000; i++) {
    monitor.receive(message(`/P/source/${(i % 250) + 1}/xyz`, i), i / 10);
    if (i === 5000) monitor.receive(message('/go'), i / 10);
  }
  const [first, second] = monitor.rows(ALL);
  expect(first).toMatchObject({ address: '/go', count: 1 });
  expect(second).toMatchObject({ address: '/P/source/250/xyz', args: '9999', count: 40 });
});

it('moves an address to the top when it comes back after a pause', () => {
  const monitor = new Monitor();
  ['/go', '/stop', '/go'].forEach((address, i) => monitor.receive(message(address), i * 2000));
  expect(monitor.rows(ALL).map(({ address }) => address)).toEqual(['/go', '/stop']);
});

it('shows a dropped message once, with its reason, apart from the good ones', () => {
  const monitor = new Monitor();
  const bad = message('/AM/Volume', 'loud');
  monitor.receive(message('/AM/Volume', Math.fround(-6.1)), 0);
  monitor.receive(bad, 1);
  monitor.drop({ message: bad, reason: 'no number' }, 1);
  expect(monitor.rows(ALL)).toMatchObject([
    { args: 'loud', count: 1, reason: 'no number' },
    { args: '-6.1', count: 1, reason: undefined },
  ]);
  expect(monitor.rows({ filter: 'volume', droppedOnly: true })).toHaveLength(1);
  expect(monitor.rows({ filter: 'mute', droppedOnly: false })).toEqual([]);
});

it('forgets old addresses in a flood of new ones, but not the drops', () => {
  const monitor = new Monitor();
  monitor.drop({ message: message('/bad'), reason: 'unknown' }, 0);
  monitor.receive(message('/old'), 0);
  for (let i = 0; i < 20_000; i++) monitor.receive(message(`/new/${i}`), 0);
  expect(monitor.rows({ ...ALL, filter: '/old' })).toEqual([]);
  expect(monitor.rows({ ...ALL, filter: '/bad' })).toHaveLength(1);
});

it('cuts long text short', () => {
  const monitor = new Monitor();
  monitor.receive(message(`/${'a'.repeat(60_000)}`, 'b'.repeat(60_000)), 0);
  expect(JSON.stringify(monitor.rows(ALL)).length).toBeLessThan(1000);
});
