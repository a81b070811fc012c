import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that components and canvases can follow. */
export class Cell<T> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: T) {}

  get followed(): boolean {
    return this.listeners.size > 0;
  }

  set(value: T): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    for (const listener of this.listeners) listener();
  }

  follow(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useCell<T>(cell: Cell<T>): T {
  const [, render] = useState({});
  useLayoutEffect(() => cell.follow(() => render({})), [cell]);
  return cell.value;
}
