import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { freshOffset } from './support/live.js';
import { makeShow, periphon } from './support/show.js';

function doctor(show: string, offset: number, ...args: string[]) {
  const { status, stdout } = periphon([
    'doctor',
    show,
    '--json',
    `--port-offset=${offset}`,
    ...args,
  ]);
  const findings: { check: string; verdict: string; message: string }[] = JSON.parse(stdout);
  const failures = findings.filter(({ verdict }) => verdict === 'fail');
  return { status, findings, failures: failures.map(({ message }) => message) };
}

it('tries a show, and leaves nothing in its folder', () => {
  const show = makeShow();
  const before = fs.readdirSync(show);
  const { status, findings } = doctor(show, freshOffset(), '--device=none', '--trial=1');
  expect(findings.map(({ check }) => check).join()).toBe(
    'node,real time,governor,sockets,disk,driver,ports,headroom',
  );
  expect(findings.at(-1)?.message).toMatch(/^\/P: \d+% load/);
  expect([status, fs.readdirSync(show)]).toEqual([0, before]);
});

it('fails a show whose device is missing and whose port is taken', async () => {
  const offset = freshOffset();
  const holder = net.createServer().listen(15080 + offset, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  expect(doctor(makeShow(), offset, '--device=no such card', '--trial=0')).toMatchObject({
    status: 1,
    failures: [expect.stringContaining('sound device'), expect.stringContaining('in use')],
  });
});
