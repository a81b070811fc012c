import { LIMITS } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { makeShow, periphon } from './support/show.js';

const mapOf = (size: number) =>
  Object.fromEntries(Array.from({ length: size }, (_, i) => [`k${i}`, 0]));

it('refuses a source past a limit, and states the limit', () => {
  const sources = [
    { signal: 'dc', inserts: [{ patch: 'eq', parameters: mapOf(LIMITS.parameters + 1) }] },
    { signal: 'dc', sends: mapOf(LIMITS.mixes + 1) },
    { file: `${'a'.repeat(LIMITS.pathLength)}.wav` },
  ];
  const { status, output } = periphon(['check', makeShow({ sources })]);
  const stated = Array.from(output.matchAll(/The limit is (\d+)/g), ([, limit]) => Number(limit));
  expect(stated).toEqual([LIMITS.parameters, LIMITS.mixes, LIMITS.pathLength]);
  expect(status).toBe(1);
});

it('refuses a config with too many settings', () => {
  const panner = `patch = panner.3d.vbap\n${'msg = a\n'.repeat(LIMITS.configSettings)}`;
  const { status, output } = periphon(['check', makeShow({ panner })]);
  expect(output).toMatch(
    /P_config\.txt:\d+: the file has too many settings[^]*The limit is 100000/,
  );
  expect(status).toBe(1);
});
