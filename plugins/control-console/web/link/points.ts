import { signal } from '@preact/signals';
import type { ControlValue } from 'periphon/sdk';
import { useLayoutEffect } from 'preact/hooks';
import { send, watch } from './socket.js';
import { state } from './state.js';

const readers = new Map<string, number>();
let announcing = false;

/** Tells the host which points are on show, once for a whole render. */
function announce(): void {
  if (announcing) return;
  announcing = true;
  setTimeout(() => {
    announcing = false;
    for (const path of state.points.keys()) if (!readers.has(path)) state.points.delete(path);
    watch({ points: [...readers.keys()] });
  });
}

function count(paths: readonly string[], step: number): void {
  for (const path of paths) {
    readers.set(path, (readers.get(path) ?? 0) + step);
    if (readers.get(path) === 0) readers.delete(path);
  }
  announce();
}

/** Control points as the host has them: undefined at first, and for one that does not exist. */
export function usePoints(paths: readonly string[]): (ControlValue | undefined)[] {
  useLayoutEffect(() => {
    count(paths, 1);
    return () => count(paths, -1);
  }, [paths.join('\n')]);
  return paths.map((path) => {
    const point = state.points.get(path) ?? signal<ControlValue>();
    state.points.set(path, point);
    return point.value;
  });
}

export function usePoint(path: string): ControlValue | undefined {
  return usePoints([path])[0];
}

export function setPoint(path: string, value: ControlValue): void {
  send('/AM/Set', path, typeof value === 'boolean' ? Number(value) : value);
}
