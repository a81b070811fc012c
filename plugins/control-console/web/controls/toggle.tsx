import type { ComponentChildren, VNode } from 'preact';
import { mayOperate } from '../link/access.js';
import { setPoint, usePoint } from '../link/points.js';

interface Props {
  readonly path: string;
  readonly label: string;
  readonly class: string;
  readonly children?: ComponentChildren;
}

/** It lights when the host says so, never on the click alone. */
export function Toggle({ path, label, children, ...rest }: Props): VNode {
  const on = usePoint(path);
  return (
    <button
      class={rest.class}
      aria-label={label}
      aria-pressed={on === true}
      disabled={on === undefined || !mayOperate.value}
      onClick={() => setPoint(path, !on)}
    >
      {children}
    </button>
  );
}
