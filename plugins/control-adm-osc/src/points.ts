import { clamp, type Controls, type ControlValue, type Vector } from 'periphon/sdk';
import { polarToRoom, roomToPolar } from './room.js';

/** Reads and writes points below one source, or below `system`, as ADM-OSC sees them. */
export interface Points {
  get(below: string, point: string): ControlValue;
  set(below: string, values: Readonly<Record<string, ControlValue>>): void;
}

const isAxis = (point: string): point is 'x' | 'y' | 'z' => /^[xyz]$/.test(point);

/** ADM's axes are Periphon's own. */
export function plainPoints(controls: Controls): Points {
  return {
    get: (below, point) => controls.get(`${below}/${point}`),
    set(below, values) {
      for (const point in values) controls.set(`${below}/${point}`, values[point]);
    },
  };
}

/** x, y and z are ADM's room coordinates, and a source is held at the angles that they stand for. */
export function roomPoints(controls: Controls): Points {
  const plain = plainPoints(controls);
  const placeOf = (below: string): Vector => {
    const read = (point: string): number => Number(plain.get(below, point));
    const distance = clamp(read('distance'), 0, 1);
    return polarToRoom({ azimuth: read('azimuth'), elevation: read('elevation'), distance });
  };
  return {
    get: (below, point) => (isAxis(point) ? placeOf(below)[point] : plain.get(below, point)),
    set(below, values) {
      const isPlace = Object.keys(values).every(isAxis);
      plain.set(below, isPlace ? { ...roomToPolar({ ...placeOf(below), ...values }) } : values);
    },
  };
}
