import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { formatAtoms, parseAtoms } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { startHost } from './support/live.js';
import { withPlugin } from './support/plugins.js';
import { makeShow, periphon } from './support/show.js';
import { point } from './support/status.js';

const FILE = 'Projects/P/project.yaml';
const textAt = (gain: number) =>
  `# The foyer\nsources:\n  - name:  rain   # outside\n    gain: ${gain}\n    signal: dc\n`;

/** Calls `host.documents` for a client, as an editor would. */
const EDITOR = `hooks(_, { messages, documents }) {
  messages.route('/call', ({ args: [name, json], sender }) => {
    documents[name](...JSON.parse(json)).then(
      ({ revision }) => sender.reply('/called', [revision]),
      (error) => sender.reply('/called', ['refused: ' + error.message + ' ' + error.fix]),
    );
  });
}`;

it("edits a playing show's file, refuses what would harm it, and keeps its versions", async () => {
  const show = makeShow(withPlugin(EDITOR, { files: { [FILE]: textAt(-6) } }));
  const host = await startHost(show);
  const text = () => fs.readFileSync(path.join(show, FILE), 'utf8');
  const gain = () => point(host, '/P/source/rain/gain');
  async function call(name: string, ...given: unknown[]) {
    const socket = net.connect(15000 + host.offset, '127.0.0.1');
    socket.write(`${formatAtoms(['/call', name, JSON.stringify(given)])}\n`);
    for await (const line of createInterface(socket)) {
      socket.destroy();
      return String(parseAtoms(line)[1]);
    }
  }
  const set = (key: string, value: unknown, more = {}, file = FILE) =>
    call('edit', file, { summary: key, changes: [{ set: ['sources', 0, key], value }], ...more });

  const revision = await call('read', FILE);
  await set('gain', -12, { revision });
  expect([text(), await gain()]).toEqual([textAt(-12), -12]);

  expect(await set('gain', -1, { revision })).toMatch(/changed by someone else/);
  expect(await set('inserts', ['delya 1'])).toMatch(/would break[^]*no plugin provides "delya"/);
  expect(await set('gain', 0, {}, '../other.yaml')).toMatch(/outside the show/);
  expect(await set('gain', 0, {}, 'local.js')).toMatch(/no text file of the show/);
  expect(text()).toBe(textAt(-12));

  await call('undo');
  expect([text(), await gain()]).toEqual([textAt(-6), -6]);
  fs.writeFileSync(path.join(show, FILE), textAt(-3));
  expect(await call('redo')).toMatch(/changed by someone else/);
  expect(await host.stop()).toBe(0);

  const history = (...args: string[]) => periphon(['history', show, ...args]);
  expect(history().stdout).toMatch(/\n2 .*project.yaml +undo: gain\n1 .*project.yaml +gain\n/);
  expect(history('--restore', '2').stdout).toContain('What it held is now version 3');
  expect([text(), history('--print', '3').stdout]).toEqual([textAt(-12), textAt(-3)]);
  fs.writeFileSync(path.join(show, 'Projects/P/P_config.txt'), 'Project {\noutput_channels = 1\n}');
  fs.writeFileSync(path.join(show, FILE), 'sources: [{ to: out 1 }]');
  expect(history('--restore', '1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('version 1 would break the show'),
  });
});
