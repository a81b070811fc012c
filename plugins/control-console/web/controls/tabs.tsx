import type { VNode } from 'preact';

interface Props<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly current: Name;
  readonly onChoose: (name: Name) => void;
}

export function Tabs<Name extends string>({ label, names, current, onChoose }: Props<Name>): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {names.map((name) => (
        <button key={name} aria-current={name === current} onClick={() => onChoose(name)}>
          {name}
        </button>
      ))}
    </nav>
  );
}
