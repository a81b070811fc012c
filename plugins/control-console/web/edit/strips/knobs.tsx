import type { ControlValue, Parameter, Parameters, PlainValue } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Slider, type Phase } from '../../controls/fader.js';
import type { Attempt } from '../../fields/attempt.js';
import { setPoint, usePoints } from '../../link/points.js';
import { useDraft } from '../parts/draft.js';

export type Changed = Readonly<Record<string, ControlValue>>;

/** Control points that are heard as they move, and are saved when they rest. */
export interface Knobs {
  readonly parameters: Parameters;
  /** Undefined until the host has said. */
  readonly values: Readonly<Partial<Changed>>;
  readonly change: (values: Changed, phase: Phase) => void;
  readonly flush: () => void;
  readonly attempt: Attempt;
}

export const written = (value: ControlValue): PlainValue => (value === -Infinity ? '-inf' : value);

/** Each parameter is the point `<path>/<id>`. If `save` is refused, the sound goes back too. */
export function useKnobs(
  path: string,
  parameters: Parameters,
  save: (values: Changed) => Promise<unknown>,
): Knobs {
  const ids = Object.keys(parameters);
  const points = usePoints(ids.map((id) => `${path}/${id}`));
  const before = useRef(new Map<string, ControlValue | undefined>()).current;
  const draft = useDraft<ControlValue>(async (changed) => {
    const earlier = [...before];
    before.clear();
    await save(changed).catch((error: unknown) => {
      for (const [id, value] of earlier) if (value !== undefined) setPoint(`${path}/${id}`, value);
      throw error;
    });
  });
  const values = Object.fromEntries(ids.map((id, i) => [id, draft.values[id] ?? points[i]]));
  const change: Knobs['change'] = (changed, phase) => {
    for (const [id, value] of Object.entries(changed)) {
      // Each change of such a parameter is a build, so it is left to the one that the edit brings.
      if (parameters[id].rebuild) continue;
      if (!before.has(id)) before.set(id, values[id]);
      setPoint(`${path}/${id}`, value);
    }
    draft.change(changed, phase);
  };
  return { parameters, values, change, flush: draft.flush, attempt: draft.attempt };
}

const captionOf = (id: string, { name }: Parameter): string =>
  name ??
  id
    .replace(/^.*\//, '')
    .replaceAll('_', ' ')
    .replace(/^./, (first) => first.toUpperCase());

interface Props {
  readonly knobs: Knobs;
  readonly id: string;
  /** Tells it from its like on other cards. */
  readonly owner: string;
  readonly caption?: string;
}

/** The widget that a parameter's declaration calls for. */
export function Knob({ knobs, id, owner, ...rest }: Props): VNode {
  const parameter = knobs.parameters[id];
  const value = knobs.values[id];
  const caption = rest.caption ?? captionOf(id, parameter);
  const label = `${owner} ${caption}`;
  const set = (to: ControlValue, phase: Phase = 'done'): void => knobs.change({ [id]: to }, phase);
  if (parameter.type === 'float') {
    const number = typeof value === 'number' ? value : undefined;
    return (
      <Slider range={parameter} caption={caption} label={label} value={number} onChange={set} />
    );
  }
  return (
    <div class="setting" title={parameter.description}>
      <span class="caption">{caption}</span>
      {parameter.type === 'choice' ? (
        <select
          aria-label={label}
          disabled={value === undefined}
          value={String(value)}
          onChange={({ currentTarget }) => set(currentTarget.value)}
        >
          {parameter.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <button
          class="switch"
          aria-label={label}
          aria-pressed={value === true}
          disabled={value === undefined}
          onClick={() => set(!value)}
        />
      )}
    </div>
  );
}
