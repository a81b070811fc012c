import type { Hooks, Host, Message } from 'periphon/sdk';
import { expect, test, vi } from 'vitest';
import plugin from './index.js';

test('dims the system by the depth that a message gives', async () => {
  const [route, set] = [vi.fn(), vi.fn()];
  const hooks = { projectLoad: { tap: vi.fn() } } as unknown as Hooks;
  await plugin.hooks?.(hooks, { messages: { route }, controls: { set } } as unknown as Host);
  const handle: (message: Message) => void = route.mock.calls[0][1];

  handle({ address: '/my-name/dim', args: [20], sender: { name: 'test' } });
  expect(set).toHaveBeenCalledWith('system/trim', -20, 0.5);
  expect(() => handle({ address: '/my-name/dim', args: [], sender: { name: 'test' } })).toThrow();
});
