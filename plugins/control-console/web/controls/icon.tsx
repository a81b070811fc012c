import type { VNode } from 'preact';

const SHAPES = {
  play: 'M3 1.5v9l7.5-4.5z',
  pause: 'M2.5 2H5v8H2.5zM7 2h2.5v8H7z',
  stop: 'M2 2h8v8H2z',
  record: 'M6 1.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9z',
  up: 'M6 3l4.5 6h-9z',
  down: 'M6 9l4.5-6h-9z',
  left: 'M3 6l6-4.5v9z',
  right: 'M9 6L3 1.5v9z',
} as const;

/** Drawn here, since a tablet may turn the matching characters into coloured emoji. */
export function Icon({ name }: { readonly name: keyof typeof SHAPES }): VNode {
  return (
    <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
      <path d={SHAPES[name]} />
    </svg>
  );
}
