import { clamp, type SourceInfo } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from '../controls/icon.js';
import { useSize } from '../controls/surface.js';
import { formatNumber } from '../format.js';
import { usePoints } from '../link/points.js';
import { sourceColour } from '../palette.js';

/** Pixels. */
const ROW = matchMedia('(pointer: coarse)').matches ? 34 : 24;

interface Props {
  readonly base: string;
  readonly sources: readonly SourceInfo[];
  readonly selected: number | undefined;
  readonly onSelect: (source: number) => void;
}

function Row({ base, source }: { readonly base: string; readonly source: SourceInfo }): VNode {
  const { number, name, kind } = source;
  const paths = ['gain', 'mute', 'state'].map((point) => `${base}/source/${number}/${point}`);
  const [gain, mute, state] = usePoints(paths);
  return (
    <>
      <span class="dot" style={{ background: source.panned ? sourceColour(number) : undefined }} />
      <span class="index">{number}</span>
      <span class="name">{name === String(number) ? kind : name}</span>
      {mute === true && <span class="badge bad">Muted</span>}
      <span class="gain">{typeof gain === 'number' && `${formatNumber(gain, 1)} dB`}</span>
      <span class={`state ${state ?? ''}`} title={String(state ?? '')}>
        <Icon name={state === 'playing' ? 'play' : state === 'paused' ? 'pause' : 'stop'} />
      </span>
    </>
  );
}

/** Only the rows in view exist, so only their points are watched. */
export function SourceList({ base, sources, selected, onSelect }: Props): VNode {
  const [list, { height }] = useSize<HTMLDivElement>();
  const [scrolled, setScrolled] = useState(0);
  // A sound that has ended leaves a gap in the numbers.
  const place = sources.findIndex(({ number }) => number === selected);
  const first = Math.floor(scrolled / ROW);
  const rows = sources.slice(first, first + Math.ceil(height / ROW) + 1);

  useLayoutEffect(() => {
    if (!list.current || place < 0) return;
    const top = place * ROW;
    list.current.scrollTop = clamp(list.current.scrollTop, top + ROW - height, top);
  }, [selected, base]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const all = sources.length;
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -all, End: all }[
      event.key
    ];
    if (!step || all === 0) return;
    event.preventDefault();
    onSelect(sources[clamp(place + step, 0, all - 1)].number);
  };
  return (
    <div
      class="source-list"
      ref={list}
      role="listbox"
      tabIndex={0}
      aria-label="Sources"
      aria-activedescendant={`source-${selected}`}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${sources.length * ROW}px`, paddingTop: `${first * ROW}px` }}>
        {rows.map((source, row) => (
          <div
            key={source.number}
            id={`source-${source.number}`}
            role="option"
            aria-selected={source.number === selected}
            aria-setsize={sources.length}
            aria-posinset={first + row + 1}
            style={{ height: `${ROW}px` }}
            onClick={() => onSelect(source.number)}
          >
            <Row base={base} source={source} />
          </div>
        ))}
      </div>
    </div>
  );
}
