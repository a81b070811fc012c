import type { ControlValue } from 'periphon/sdk';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Cell } from './cell.js';
import { send, watch } from './socket.js';
import { state } from './state.js';

let announcing = false;

/** Tells the host which points are on show, once for a whole render. */
function announce(): void {
  if (announcing) return;
  announcing = true;
  setTimeout(() => {
    announcing = false;
    for (const [path, cell] of state.points) if (!cell.followed) state.points.delete(path);
    watch({ points: [...state.points.keys()] });
  });
}

function follow(path: string, listener: () => void): () => void {
  const cell = state.points.get(path) ?? new Cell<ControlValue | undefined>(undefined);
  state.points.set(path, cell);
  const stop = cell.follow(listener);
  announce();
  return () => {
    stop();
    announce();
  };
}

/** Control points as the host has them: undefined at first, and for one that does not exist. */
export function usePoints(paths: readonly string[]): (ControlValue | undefined)[] {
  const [, render] = useState({});
  useLayoutEffect(() => {
    const stops = paths.map((path) => follow(path, () => render({})));
    return () => stops.forEach((stop) => stop());
  }, [paths.join('\n')]);
  return paths.map((path) => state.points.get(path)?.value);
}

export function usePoint(path: string): ControlValue | undefined {
  return usePoints([path])[0];
}

export function setPoint(path: string, value: ControlValue): void {
  send('/AM/Set', path, typeof value === 'boolean' ? Number(value) : value);
}
