import type { Panel, PanelContext, PanelValues } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { usePoints } from '../../link/points.js';
import type { PatchView } from '../../protocol.js';
import type { Knobs } from './knobs.js';

interface Props {
  readonly patch: PatchView;
  /** Of its points. */
  readonly path: string;
  readonly knobs: Knobs;
}

/** The panel that a plugin brings. One that throws is taken off the page, and says why. */
export function OwnPanel({ patch, path, knobs }: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [failure, setFailure] = useState<string>();
  const names = patch.meters?.map(({ name }) => name) ?? [];
  const readings = usePoints(names.map((name) => `${path}/${name}`));
  const values = {
    ...knobs.values,
    ...Object.fromEntries(names.map((name, i) => [name, readings[i]])),
  };
  const isKnown = Object.values(values).every((value) => value !== undefined);
  const latest = useRef({
    knobs,
    values,
    listeners: [] as ((values: PanelValues) => void)[],
  }).current;
  Object.assign(latest, { knobs, values });

  const fail = (error: unknown): void =>
    setFailure(error instanceof Error ? error.message : String(error));
  const tell = (listeners = latest.listeners): void => {
    if (Object.values(latest.values).includes(undefined)) return;
    try {
      for (const listener of listeners) listener(latest.values as PanelValues);
    } catch (error) {
      fail(error);
    }
  };
  useEffect(() => tell(), [isKnown, ...Object.values(values)]);

  useEffect(() => {
    let isMounted = failure === undefined;
    const context: PanelContext = {
      parameters: patch.parameters,
      subscribe(listener) {
        latest.listeners.push(listener);
        // Not before the panel has finished making itself.
        queueMicrotask(() => tell([listener]));
      },
      set(changed) {
        const stray = Object.keys(changed).find((id) => !Object.hasOwn(patch.parameters, id));
        if (stray !== undefined) fail(`it has no parameter "${stray}"`);
        else if (isMounted) latest.knobs.change(changed, 'stepped');
      },
    };
    const mount = async (): Promise<unknown> => {
      const url = `./panel?${new URLSearchParams({ patch: patch.name })}`;
      const { default: panel } = (await import(url)) as { default: Panel<ShadowRoot> };
      if (isMounted && element.current)
        return panel(element.current.attachShadow({ mode: 'open' }), context);
    };
    const mounted = isMounted ? mount().catch(fail) : undefined;
    return () => {
      isMounted = false;
      latest.listeners = [];
      mounted?.then((unmount) => typeof unmount === 'function' && unmount()).catch(fail);
    };
  }, [failure]);

  if (failure === undefined) return <div ref={element} class="strip-panel" />;
  return (
    <p class="why" role="alert">
      The panel of {patch.name} failed: {failure}
    </p>
  );
}
