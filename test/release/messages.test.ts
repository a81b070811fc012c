import path from 'node:path';
import { expect, it } from 'vitest';
import { RATE, render, wavBytes } from '../support/show.js';
import { deskShow, LANES, probed, rounded, type Probed } from './desk.js';
import { departures, expectNone, frozenText, holdToRelease, released } from './pin.js';

const STEP = 0.2;

/** These follow the sound or the clock, and have a test of their own. */
const READINGS = /\/(meter|clip|limiter|playhead|view|position|percent)$|source\/6\/gain/;

/** Where the release was wrong, with what is right. */
const CORRECTED: Record<string, (step: Step) => Partial<Step>> = {
  // The spread was the larger span, and is now the horizontal one.
  '/spat/serv deg 1 90 10 1 0.1 0.3': ({ changes }) => ({
    changes: changes.replace('spread=0.3', 'spread=0.1'),
  }),
  // A cleared source went to the front speaker, and is now silent where it was.
  '/spat/serv clr 1': ({ outputs }) => ({
    changes: '',
    outputs: outputs.with(0, outputs[0] - 0.25),
  }),
  '/spat/serv reset 1': ({ outputs }) => ({ changes: '', outputs: outputs.with(0, 0) }),
};

interface Step {
  changes: string;
  outputs: number[];
}

const shown = (value: unknown) => (typeof value === 'number' ? rounded(value, 2) : value);

function changes(before: Probed, after: Probed, message: string) {
  return Object.keys({ ...before.values, ...after.values })
    .filter((point) => !READINGS.test(point) && (!LANES.test(point) || LANES.test(message)))
    .filter((point) => shown(before.values[point]) !== shown(after.values[point]))
    .map((point) => `${point}=${shown(after.values[point]) ?? 'gone'}`)
    .join(' ');
}

/** Renders the desk show with a constant 0.25 on its inputs. */
function play(score: string[], duration: number) {
  const constant = new Float32Array(Math.ceil(duration * RATE)).fill(0.25);
  const show = deskShow({ 'in.wav': wavBytes([constant, constant]) });
  const args = ['--input', path.join(show, 'in.wav')];
  return { show, ...render(show, { score: score.join('\n'), duration, args }) };
}

it.each([
  'show',
  'wildcards',
  'project',
  'strips',
  'positions',
  'cuestation',
  'cuestation-addresses',
  'cues',
])('answers the %s messages with the same points, replies and sound', (name) => {
  const messages = frozenText(`messages/${name}.txt`).trim().split('\n');
  const end = (step: number) => (step + 1) * STEP - 0.02;
  const score = messages.flatMap((message, i) => [
    `${((i + 1) * STEP).toFixed(2)} ${message.replace(/^\? /, '/probe/ask ')}`,
    `${end(i + 1).toFixed(2)} /probe/values`,
  ]);
  const { show, at, output } = play(
    [`${end(0)} /probe/values`, ...score],
    (messages.length + 1) * STEP,
  );
  // A wildcard also reaches addresses that refuse its arguments.
  if (name !== 'wildcards') expect(output).not.toMatch(/warning|error/i);

  const seen = probed(show);
  const steps = messages.map((message, i) => [
    `${i + 1}: ${message}`,
    {
      changes: changes(seen[i], seen[i + 1], message.split(' ').slice(0, -1).join(' ')),
      replies: seen[i + 1].replies,
      outputs: at(end(i + 1)).map((sample) => rounded(sample)),
    },
  ]);
  const actual = Object.fromEntries(steps);
  const expected = Object.entries(released<Step>(`messages-${name}`, actual)).map(([key, step]) => [
    key,
    { ...step, ...CORRECTED[key.replace(/^\d+: /, '')]?.(step) },
  ]);
  expectNone(departures(actual, Object.fromEntries(expected), 1e-3));
});

it('declares every control point as it did, and starts it at the same value', () => {
  const { show } = play(['0 /AM/Load /Q', '1 /probe/declarations', '1 /probe/values'], 1.1);
  const [declarations, { values }] = probed<Record<string, object> & Probed>(show);
  const points = Object.entries(declarations).map(([point, declaration]) => {
    // A choice may gain members after those it had.
    const choices = 'choices' in declaration ? { ...(declaration.choices as string[]) } : undefined;
    const value = READINGS.test(point) ? undefined : values[point];
    return [point, { ...declaration, choices, value }];
  });
  // Strips of one kind are alike, so one of each will do.
  const alike = /^(input\/2|output\/[78]|\/P\/aux\/2|\/P\/source\/[13-6]|automation\/2)\//;
  holdToRelease('points', Object.fromEntries(points.filter(([at]) => !alike.test(`${at}`))));
});

it('gives the same readings of meters, clips, the limiter, playheads and players', () => {
  const score = ['0 /AM/Set output/9/level 48', '0 /go', '0 /go', '0 /P/source/voice/gain -6'];
  const { values } = probed(play([...score, '2 /probe/values'], 2.1).show)[0];
  const points = `input/1/meter output/7/meter output/9/meter output/7/clip output/9/clip
    /P/source/1/meter /P/aux/1/meter /P/source/4/playhead system/limiter
    /P/source/2/trajectory/position /P/source/2/trajectory/percent`.split(/\s+/);
  holdToRelease('readings', {
    ...Object.fromEntries(points.map((point) => [point, shown(values[point])])),
    view: JSON.parse(`${values['automation/view']}`),
  });
});
