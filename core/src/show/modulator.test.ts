import { describe, expect, it } from 'vitest';
import { loadFiles } from '../../../test/support/configs.js';
import { parseAtoms } from '../sdk/index.js';
import { parseModulator } from './modulator.js';

const parse = (line: string) => parseModulator(parseAtoms(line));

function fromYaml(yaml: string) {
  const { project, errors } = loadFiles({ 'Projects/P/project.yaml': `sources:\n- gain: ${yaml}` });
  expect(errors).toEqual([]);
  return project.sources[0].values.gain;
}

describe('a modulator', () => {
  it('is an LFO in either form', () => {
    const lfo = {
      kind: 'lfo',
      shape: 'saw',
      hz: 0.5,
      min: 4,
      max: 1,
      phase: 0,
      width: 0.5,
      seed: 1,
    };
    expect(parse('LFO Saw hz 0.5 min 4 max 1')).toEqual(lfo);
    expect(fromYaml('{ lfo: saw, hz: 0.5 Hz, min: 4 dB, max: 1 }')).toEqual(lfo);
    expect(fromYaml('lfo saw hz 0.5 min 4 max 1')).toEqual(lfo);
  });

  it.each([
    'envelope attack 0.1 decay 0.2 sustain 0.7 release 1 min -inf max 0',
    'envelope adsr attack 0.1 decay 0.2 sustain 0.7 release 1 min -inf max 0',
    '{ envelope: { attack: 100 ms, decay: 0.2, sustain: 0.7, release: 1 }, min: -inf, max: 0 }',
    '{ envelope: adsr, attack: 0.1, decay: 0.2, sustain: 0.7, release: 1, min: -.inf, max: 0 }',
    '{ envelope: [0.1, 0.2, 0.7, 1], min: -inf dB, max: 0 }',
  ])('is an envelope as %s', (yaml) => {
    const stages = { attack: 0.1, decay: 0.2, sustain: 0.7, release: 1 };
    expect(fromYaml(yaml)).toEqual({ kind: 'envelope', ...stages, min: -Infinity, max: 0 });
  });

  it('follows an output of a stage', () => {
    const follower = { kind: 'follow', output: 'level', stage: 'aux/transform', min: 0, max: 1 };
    expect(parse('follow level min 0 max 1')).toEqual(follower);
    expect(fromYaml('{ follow: level, stage: aux/transform, min: 0, max: 1 }')).toEqual(follower);
  });

  it.each(['', '3', 'sine'])('is not started by %j', (line) => {
    expect(parse(line)).toBeUndefined();
  });

  it.each([
    ['lfo', /has no value/],
    ['lfo sine hz 1', /needs a min and a max/],
    ['lfo sinus min 0 max 1', /cannot be "sinus"/],
    ['lfo sine hz 0,5 min 0 max 1', /decimal comma/],
    ['lfo sine hz -1 min 0 max 1', /hz cannot be -1/],
    ['lfo sine rate 1 min 0 max 1', /no key "rate"/],
    ['lfo sine min 0 max', /"max" has no value/],
    ['lfo sine min 0 max -inf', /max cannot be/],
    ['envelope attack 11 min 0 max 1', /attack cannot be 11/],
    ['follow min 0 max 1', /names no output/],
  ])('is refused as %j', (line, pattern) => {
    expect(() => parse(line)).toThrow(pattern);
  });
});
