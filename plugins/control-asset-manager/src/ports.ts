import type { Listener } from 'periphon/sdk';

export const TCP_TEXT: Listener = {
  name: 'am-tcp-text',
  port: 15000,
  transport: 'tcp',
  format: 'text',
};

/** All four take the host's whole vocabulary, so none needs a handler of its own. */
export const PORTS: readonly Listener[] = [
  TCP_TEXT,
  { name: 'am-udp-text', port: 15001, transport: 'udp', format: 'text' },
  { name: 'am-tcp-osc', port: 15002, transport: 'tcp', format: 'osc' },
  { name: 'am-udp-osc', port: 15003, transport: 'udp', format: 'osc' },
];
