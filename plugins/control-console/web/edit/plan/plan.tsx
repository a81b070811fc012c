import { clamp } from 'periphon/sdk';
import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useSize } from '../../controls/surface.js';
import { formatNumber } from '../../format.js';
import { pictureUrl } from '../../link/upload.js';
import { rounded } from '../parts/numbers.js';
import type { PlacedSpeaker } from '../speakers/layout-file.js';
import type { Picture } from '../speakers/rig.js';
import { Scale, type Flat } from './scale.js';

const ZOOM = { step: 1.3, least: -8, most: 6, first: -0.5 };

interface Props {
  readonly label: string;
  /** What must be in view. */
  readonly fit: readonly Flat[];
  readonly picture?: Picture;
  readonly hint?: string;
  readonly children: (scale: Scale) => ComponentChildren;
}

function Grid({ scale }: { readonly scale: Scale }): VNode {
  const { size, grid } = scale;
  const low = scale.place({ left: 0, top: size.height });
  const high = scale.place({ left: size.width, top: 0 });
  const lines = (axis: keyof Flat): number[] => {
    const first = Math.ceil(low[axis] / grid);
    const length = Math.floor(high[axis] / grid) - first + 1;
    return Array.from({ length }, (_, i) => rounded((first + i) * grid, 3));
  };
  const figure = (value: number): string => formatNumber(value, grid < 0.1 ? 2 : grid < 1 ? 1 : 0);
  const origin = scale.spot({ x: 0, y: 0 });
  return (
    <svg aria-hidden="true">
      {lines('x').map((x) => {
        const { left } = scale.spot({ x, y: 0 });
        return (
          <g key={`x${x}`} class={x === 0 ? 'rule zero' : 'rule'}>
            <path d={`M${left} 0V${size.height}`} />
            {left > 44 && left < size.width - 16 && (
              <text x={left} y={size.height - 6} text-anchor="middle">
                {figure(x)}
              </text>
            )}
          </g>
        );
      })}
      {lines('y').map((y) => {
        const { top } = scale.spot({ x: 0, y });
        return (
          <g key={`y${y}`} class={y === 0 ? 'rule zero' : 'rule'}>
            <path d={`M0 ${top}H${size.width}`} />
            {top > 48 && top < size.height - 20 && (
              <text x={6} y={top - 3}>
                {figure(y)}
              </text>
            )}
          </g>
        );
      })}
      <path class="listener" d={`M${origin.left} ${origin.top - 9}l7 16l-7 -4l-7 4z`} />
    </svg>
  );
}

/** The room from above, in metres from the listener. */
export function Plan({ label, fit, picture, hint, children }: Props): VNode {
  const [box, size] = useSize<HTMLDivElement>();
  const [zoom, setZoom] = useState(ZOOM.first);
  const [aspect, setAspect] = useState(1);
  const corners = (picture ? [-0.5, 0.5] : []).map((side) => ({
    x: (picture?.x ?? 0) + side * (picture?.width ?? 0),
    y: (picture?.y ?? 0) + side * (picture?.width ?? 0) * aspect,
  }));
  // It is fitted again only when it must be, or it would shift under each speaker that is put down.
  const fitted = useRef(fit);
  const usual = new Scale(size, [...fitted.current, ...corners], ZOOM.step ** ZOOM.first);
  if (fit.length !== fitted.current.length || !fit.every((one) => usual.shows(one)))
    fitted.current = fit;
  const scale = new Scale(size, [...fitted.current, ...corners], ZOOM.step ** zoom);
  const zoomBy = (steps: number): void => setZoom(clamp(zoom + steps, ZOOM.least, ZOOM.most));
  const middle = picture && scale.spot(picture);
  return (
    <div class="plan" role="group" aria-label={label} ref={box}>
      {picture && middle && (
        <img
          alt="The venue"
          src={pictureUrl(picture.file)}
          draggable={false}
          style={{
            left: `${middle.left}px`,
            top: `${middle.top}px`,
            width: `${picture.width * scale.perMetre}px`,
          }}
          onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) =>
            setAspect(naturalHeight / naturalWidth)
          }
        />
      )}
      {size.width > 0 && <Grid scale={scale} />}
      {size.width > 0 && children(scale)}
      <p class="plan-hint">Metres · front ↑{hint && ` · ${hint}`}</p>
      <span class="plan-zoom joined">
        <button aria-label="Zoom out" onClick={() => zoomBy(-1)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => zoomBy(1)}>
          +
        </button>
      </span>
    </div>
  );
}

/** What stands in a speaker's square, and beside it. */
export function SpeakerFace({ speaker }: { readonly speaker: PlacedSpeaker }): VNode {
  const { channel, name } = speaker;
  return (
    <>
      {channel || ''}
      {name !== String(channel) && <span class="plan-tag">{name}</span>}
    </>
  );
}

/** A raised speaker is round. One that is not panned over makes way for one at the same spot. */
export function speakerClass(
  { role, x, y, z }: PlacedSpeaker,
  all: readonly PlacedSpeaker[],
): string {
  const isStacked =
    role !== 'speaker' &&
    all.some((one) => one.role === 'speaker' && Math.hypot(one.x - x, one.y - y) < 0.01);
  return `plan-speaker is-${role}${z > 0.3 ? ' is-high' : ''}${isStacked ? ' is-stacked' : ''}`;
}

/** Speakers that only show where they stand. */
export function SpeakerMarks(props: {
  readonly speakers: readonly PlacedSpeaker[];
  readonly scale: Scale;
}): VNode {
  return (
    <>
      {props.speakers.map((speaker) => {
        const { left, top } = props.scale.spot(speaker);
        return (
          <span
            class={`grip ${speakerClass(speaker, props.speakers)}`}
            style={{ left: `${left}px`, top: `${top}px` }}
          >
            <SpeakerFace speaker={speaker} />
          </span>
        );
      })}
    </>
  );
}
