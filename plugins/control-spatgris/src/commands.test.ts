import { parseAtoms } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { parseCommand } from './commands.js';

const parse = (line: string) => parseCommand(parseAtoms(line));
const near = (azimuth: number, elevation: number, distance: number) => ({
  azimuth: expect.closeTo(azimuth),
  elevation: expect.closeTo(elevation),
  distance,
});

it.each([
  ['deg 1 -30 10 1 0 0', 1, near(30, 10, 1), [0, 0]],
  ['deg 2.0 270 0 9 0.2 0.5', 2, near(90, 0, 3), [0.2, 0.5]],
  ['deg 1 30 10 -2 7 7', 1, near(150, -10, 2), [1, 1]],
  ['deg 1 30 10', 1, near(-30, 10, 1), [0, 0]],
  [`pol 2.6 ${Math.PI / 2} ${Math.PI / 6} 0.5 0 0`, 3, near(-90, 30, 0.5), [0, 0]],
  ['car 1 -9 0.5 0 1 1', 1, { x: -1.66, y: 0.5, z: 0 }, [1, 1]],
])('reads the position %s', (line, source, cube, spans) => {
  expect(parse(line)).toMatchObject({ kind: 'move', source, cube, spans, dome: { distance: 1 } });
});

it('reads the legacy form as a direction for a dome, and as a cylinder for a cube', () => {
  expect(parse(`3 ${Math.PI / 2} ${Math.PI / 3} 1 0.1 0.5 0`)).toMatchObject({
    source: 4,
    dome: near(-90, 30, 1),
    cube: { x: 0.5, y: expect.closeTo(0), z: expect.closeTo(1 / 3) },
    spans: [0.5, 0.2],
  });
});

it.each([
  ['clr 1', { kind: 'clear', source: 1 }],
  ['reset 0', { kind: 'clear', source: 1 }],
  ['colour 0', { kind: 'colour', source: 1 }],
  ['alg 2 Dome', { kind: 'algorithm', source: 2, algorithm: 'dome' }],
])('reads %s', (line, command) => expect(parse(line)).toEqual(command));

it.each([
  ['', 'needs arguments'],
  ['dge 1 0 0 1 0 0', 'no command "dge"'],
  ['deg 1 0', 'the elevation is missing'],
  ['car 1 0 0', 'z is missing'],
  ['deg one 0 0 1 0 0', 'the source number cannot be "one"'],
  ['alg 1 ball', 'dome or cube'],
])('says why it refuses "%s"', (line, reason) => expect(() => parse(line)).toThrow(reason));
