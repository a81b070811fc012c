import { signal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import type { Spot } from '../../fields/slot.js';
import { numberOf, textOf } from '../../fields/values.js';
import { call } from '../../link/calls.js';
import { inTurn } from '../../link/files.js';
import { setPoint } from '../../link/points.js';
import type { CallInput } from '../../protocol.js';

/** A `file` step, as the host finds it. */
export type StepAddress = Omit<CallInput<'audition'>, 'from'>;

export interface Audition {
  /** Of its source, while it plays. */
  readonly path: string | undefined;
  start(from?: number): Promise<void>;
  stop(): Promise<void>;
}

/** The keys that are heard as soon as they are saved. */
const LIVE = [
  'gain',
  'azimuth',
  'elevation',
  'distance',
  'x',
  'y',
  'z',
  'spread',
  'width',
  'rate',
  'end',
  'loop_start',
  'loop_end',
];

/** The host plays one at a time. */
const current = signal<{ readonly owner: object; readonly path: string } | undefined>(undefined);

function stop(): Promise<void> {
  current.value = undefined;
  return call('endAudition', {});
}

/** It ends when its step leaves the screen, since nothing would be left to stop it. */
export function useAudition(address: StepAddress, spot: Spot): Audition {
  const owner = useRef(null);
  const path = current.value?.owner === owner ? current.value.path : undefined;
  useEffect(
    () => () => void (current.peek()?.owner === owner && stop().catch(() => undefined)),
    [textOf(spot.at('file').value)],
  );

  const values = LIVE.map((key) => numberOf(spot.at(key).value));
  const before = useRef(values);
  useEffect(() => {
    values.forEach((value, index) => {
      if (path && value !== undefined && value !== before.current[index])
        setPoint(`${path}/${LIVE[index]}`, value);
    });
    before.current = values;
  }, [values.join()]);

  const start = async (from?: number): Promise<void> => {
    current.value = undefined;
    const started = await inTurn(() => call('audition', { ...address, from }));
    if (!started) return;
    const mine = (current.value = { owner, path: started });
    const forget = (): void => void (current.value === mine && (current.value = undefined));
    call('awaitAudition', { path: started }).then(forget, forget);
  };
  return { path, start, stop };
}
