import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { tempFolder } from '../../../../test/support/show.js';
import { LIMITS } from '../../sdk/index.js';
import { History } from './history.js';

const keep = (history: History, text: string, replace = (): void => undefined) =>
  history.keep('cues.yaml', text, Buffer.from(text), replace);

it('keeps only the newest versions', () => {
  const history = new History(tempFolder());
  for (let n = 1; n <= LIMITS.versions + 2; n++) keep(history, `text ${n}`);
  const ids = history.list().map(({ id }) => id);
  expect([ids.length, ids[0], ids.at(-1)]).toEqual([LIMITS.versions, LIMITS.versions + 2, 3]);
  expect(Buffer.from(history.read(3).bytes!).toString()).toBe('text 3');
  expect(() => history.read(2)).toThrow('there is no version 2');
});

it('keeps nothing of a save that failed, and refuses a version that was cut short', () => {
  const show = tempFolder();
  const history = new History(show);
  keep(history, 'whole');
  expect(() => keep(history, 'lost', () => fs.rmSync(path.join(show, 'none')))).toThrow();
  expect(history.list().map(({ summary }) => summary)).toEqual(['whole']);
  const file = path.join(show, '.periphon/history/1.version');
  fs.truncateSync(file, fs.statSync(file).size - 1);
  expect(() => history.read(1)).toThrow('version 1 is damaged');
});
