import type { ComponentChildren, VNode } from 'preact';

interface Props {
  readonly title: string;
  /** Beside the title. */
  readonly tools?: ComponentChildren;
  readonly class?: string;
  readonly children?: ComponentChildren;
}

export function Card({ title, tools, children, ...rest }: Props): VNode {
  return (
    <section class={`bench-card ${rest.class ?? ''}`} aria-label={title}>
      <header>
        <h3 class="name">{title}</h3>
        {tools}
      </header>
      {children}
    </section>
  );
}

/** One of a list of things to work on. */
export function Pick(props: {
  readonly current: boolean;
  readonly onPick: () => void;
  readonly children: ComponentChildren;
}): VNode {
  return (
    <button class="bench-pick" aria-current={props.current} onClick={props.onPick}>
      {props.children}
    </button>
  );
}
