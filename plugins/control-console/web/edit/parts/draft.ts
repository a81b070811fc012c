import { useEffect, useRef, useState } from 'preact/hooks';
import type { Phase } from '../../controls/fader.js';
import { useAttempt, type Attempt } from '../../fields/attempt.js';
import { saving } from '../../link/files.js';

/** Milliseconds after a key, so that a run of presses is one edit. */
const REST = 400;

type Values<Value> = Readonly<Record<string, Value>>;

export interface Draft<Value> {
  /** What has been changed and is not yet in the file. */
  readonly values: Readonly<Partial<Record<string, Value>>>;
  readonly change: (values: Values<Value>, phase: Phase) => void;
  /** Saves now what is waiting. */
  readonly flush: () => void;
  readonly attempt: Attempt;
}

/** Holds what a drag or the keys change, and saves it as one edit when it comes to rest. */
export function useDraft<Value>(save: (values: Values<Value>) => Promise<unknown>): Draft<Value> {
  const attempt = useAttempt();
  const [values, setValues] = useState<Values<Value>>({});
  const held = useRef<{
    unsent?: Values<Value>;
    timer?: ReturnType<typeof setTimeout>;
    save: typeof save;
  }>({ save }).current;

  const flush = (): void => {
    const sent = held.unsent;
    clearTimeout(held.timer);
    if (!sent) return;
    held.unsent = undefined;
    const isLater = ([key, value]: [string, Value]): boolean =>
      !Object.is(sent[key], value) || (held.unsent !== undefined && key in held.unsent);
    void attempt
      .run(() => held.save(sent))
      .then(() => setValues((now) => Object.fromEntries(Object.entries(now).filter(isLater))));
    saving.value--;
  };
  const change: Draft<Value>['change'] = (changed, phase) => {
    // Until it is saved, the page must not say that all is.
    if (!held.unsent) saving.value++;
    held.unsent = { ...held.unsent, ...changed };
    held.save = save;
    setValues((now) => ({ ...now, ...changed }));
    clearTimeout(held.timer);
    if (phase === 'done') flush();
    else if (phase === 'stepped') held.timer = setTimeout(flush, REST);
  };
  useEffect(() => flush, []);
  return { values, change, flush, attempt };
}
