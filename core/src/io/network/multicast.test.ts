import { expect, it } from 'vitest';
import { membership } from './multicast.js';

const GROUP = '236.10.10.10';
const ALL = ['10.0.0.2', '192.168.1.2'];

it.each([
  ['127.0.0.1', 'linux', { bind: GROUP, interfaces: ['127.0.0.1'] }],
  ['10.0.0.2', 'darwin', { bind: GROUP, interfaces: ['10.0.0.2'] }],
  ['10.0.0.2', 'win32', { interfaces: ['10.0.0.2'] }],
  ['0.0.0.0', 'linux', { interfaces: ALL }],
  ['::', 'linux', { bind: GROUP, interfaces: ALL }],
] as const)(
  'under Bind = %s on %s, a group is joined only where Bind reaches',
  (bind, platform, plan) => {
    expect(membership(bind, GROUP, platform, () => ALL)).toEqual(plan);
  },
);
