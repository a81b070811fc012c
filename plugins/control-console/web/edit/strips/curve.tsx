import { clamp, Filter, FILTER_TYPES } from 'periphon/sdk';
import type { Decibels, FilterBand, Hertz } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Phase } from '../../controls/fader.js';
import { useSize } from '../../controls/surface.js';
import { formatNumber } from '../../format.js';
import { state } from '../../link/state.js';
import { Handle } from '../parts/handle.js';
import { rounded } from '../parts/numbers.js';
import { Knob, type Knobs } from './knobs.js';

const [LOWEST, HIGHEST] = [20, 20_000];
/** The drawing reaches so far up and down. */
const REACH: Decibels = 21;
const RULES = { hertz: [50, 100, 200, 500, 1000, 2000, 5000, 10_000], decibels: [-12, 0, 12] };
/** For an arrow key. */
const STEP = { octaves: 1 / 6, decibels: 0.5 };
const FIELDS = {
  type: 'Type',
  frequency: 'Frequency',
  gain: 'Gain',
  q: 'Q',
  enabled: 'On',
} as const;

const shareOf = (frequency: Hertz): number =>
  Math.log(frequency / LOWEST) / Math.log(HIGHEST / LOWEST);
const hertzAt = (share: number): Hertz => LOWEST * (HIGHEST / LOWEST) ** share;
const hasGain = ({ type }: Filter): boolean => ['peak', 'lowshelf', 'highshelf'].includes(type);

function filterOf(band: FilterBand, { values }: Knobs, sampleRate: Hertz): Filter {
  const filter = new Filter(sampleRate);
  const value = (id: string | undefined): unknown => (id === undefined ? undefined : values[id]);
  filter.type = FILTER_TYPES.find((type) => type === value(band.type)) ?? filter.type;
  filter.enabled = value(band.enabled) !== false;
  for (const key of ['frequency', 'gain', 'q'] as const)
    filter[key] = Number(value(band[key]) ?? filter[key]);
  filter.design();
  return filter;
}

interface Props {
  readonly knobs: Knobs;
  readonly bands: readonly FilterBand[];
  readonly owner: string;
}

/** The response of an EQ, with a handle for each band, and the selected band's widgets. */
export function Curve({ knobs, bands, owner }: Props): VNode {
  const [box, { width, height }] = useSize<HTMLDivElement>();
  const [selected, select] = useState(0);
  const sampleRate = state.status.peek()?.device.sampleRate ?? 48_000;
  const filters = bands.map((band) => filterOf(band, knobs, sampleRate));
  const topOf = (gain: Decibels): number => (height / 2) * (1 - clamp(gain, -99, 99) / REACH);
  const lineOf = (some: readonly Filter[]): string => {
    const corners = Array.from({ length: Math.floor(width / 2) + 2 }, (_, i) => {
      const gain = some.reduce((sum, one) => sum + one.responseAt(hertzAt((2 * i) / width)), 0);
      return `${2 * i} ${topOf(gain).toFixed(1)}`;
    });
    return `M-4 ${height / 2}L${corners.join('L')}L${width + 4} ${height / 2}`;
  };

  const touched = useRef(new Set<number>()).current;
  /** Unused bands would all lie on one spot, so each waits at a frequency of its own. */
  const waitingAt = (i: number): Hertz | undefined => {
    const { transparent, enabled, frequency } = filters[i];
    const isUsual = frequency === knobs.parameters[bands[i].frequency].default;
    const isIdle = transparent && enabled && isUsual && !touched.has(i) && bands.length > 1;
    return isIdle ? Number(hertzAt((i + 0.5) / bands.length).toPrecision(2)) : undefined;
  };
  /** A band takes that frequency with its first change. */
  const knobsOf = (i: number): Knobs => {
    const hertz = knobs.values[bands[i].frequency] === undefined ? undefined : waitingAt(i);
    const waiting = hertz === undefined ? {} : { [bands[i].frequency]: hertz };
    const change: Knobs['change'] = (values, phase) => {
      touched.add(i);
      knobs.change({ ...waiting, ...values }, phase);
    };
    return { ...knobs, values: { ...knobs.values, ...waiting }, change };
  };

  const handles = bands.map((band, i) => {
    const filter = filters[i];
    const frequency = waitingAt(i) ?? filter.frequency;
    const gain = hasGain(filter) ? filter.gain : 0;
    const move = (to: Hertz, level: Decibels, phase: Phase): void => {
      const within = (id: string, value: number): [string, number] => {
        const declared = knobs.parameters[id];
        return [id, declared.type === 'float' ? clamp(value, declared.min, declared.max) : value];
      };
      const changes = [within(band.frequency, Number(clamp(to, LOWEST, HIGHEST).toPrecision(3)))];
      if (band.gain && hasGain(filter)) changes.push(within(band.gain, rounded(level, 1)));
      knobsOf(i).change(Object.fromEntries(changes), phase);
    };
    return (
      <Handle
        key={i}
        label={`${owner} band ${i + 1}`}
        class={filter.transparent ? 'eq-band is-flat' : 'eq-band'}
        at={{ left: width * clamp(shareOf(frequency), 0, 1), top: clamp(topOf(gain), 0, height) }}
        selected={i === selected}
        onSelect={() => select(i)}
        onDrag={({ left, top }, phase) =>
          move(hertzAt(left / width), REACH * clamp(1 - (2 * top) / height, -1, 1), phase)
        }
        onStep={(right, up) =>
          move(frequency * 2 ** (right * STEP.octaves), gain + up * STEP.decibels, 'stepped')
        }
      >
        {i + 1}
      </Handle>
    );
  });

  return (
    <div class="eq">
      <div class="eq-graph" ref={box} role="group" aria-label={`${owner} curve`}>
        {width > 0 && (
          <svg aria-hidden="true">
            {RULES.hertz.map((hertz) => (
              <g key={hertz} class="rule">
                <path d={`M${width * shareOf(hertz)} 0V${height}`} />
                <text x={width * shareOf(hertz)} y={height - 5} text-anchor="middle">
                  {hertz < 1000 ? hertz : `${hertz / 1000}k`}
                </text>
              </g>
            ))}
            {RULES.decibels.map((gain) => (
              <g key={gain} class={gain === 0 ? 'rule zero' : 'rule'}>
                <path d={`M0 ${topOf(gain)}H${width}`} />
                <text x={4} y={topOf(gain) - 3}>
                  {gain !== 0 && `${formatNumber(gain, 0)} dB`}
                </text>
              </g>
            ))}
            <path class="eq-one" d={lineOf([filters[selected]])} />
            <path class="eq-sum" d={lineOf(filters)} />
          </svg>
        )}
        {width > 0 && knobs.values[bands[0].frequency] !== undefined && handles}
      </div>
      <div class="eq-fields">
        <h4>Band {selected + 1}</h4>
        {Object.entries(FIELDS).map(([field, caption]) => {
          const id = bands[selected][field as keyof FilterBand];
          return (
            id && (
              <Knob
                key={id}
                knobs={knobsOf(selected)}
                id={id}
                caption={caption}
                owner={`${owner} band ${selected + 1}`}
              />
            )
          );
        })}
      </div>
    </div>
  );
}

/** The parameters that a curve does not show. */
export function beside(bands: readonly FilterBand[] = [], ids: readonly string[]): string[] {
  const shown = new Set(bands.flatMap((band) => Object.values(band) as string[]));
  return ids.filter((id) => !shown.has(id));
}
