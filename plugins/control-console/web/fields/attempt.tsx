import type { ComponentChildren, JSX, VNode } from 'preact';
import { useState } from 'preact/hooks';

export interface Attempt {
  readonly busy: boolean;
  /** Why the last one failed. */
  readonly refusal: string | undefined;
  /** Resolves to whether it worked. */
  readonly run: (work: () => Promise<unknown>) => Promise<boolean>;
  readonly forget: () => void;
}

/** For a control that asks something of the host, and shows a refusal beside itself. */
export function useAttempt(): Attempt {
  const [pending, setPending] = useState(0);
  const [refusal, setRefusal] = useState<string>();
  const run: Attempt['run'] = async (work) => {
    setPending((count) => count + 1);
    setRefusal(undefined);
    try {
      await work();
      return true;
    } catch (error) {
      setRefusal(error instanceof Error ? error.message : String(error));
      return false;
    } finally {
      setPending((count) => count - 1);
    }
  };
  return { busy: pending > 0, refusal, run, forget: () => setRefusal(undefined) };
}

export function Why({
  attempt,
  id,
}: {
  readonly attempt: Attempt;
  readonly id?: string;
}): VNode | null {
  if (attempt.refusal === undefined) return null;
  return (
    <p class="why" role="alert" id={id}>
      {attempt.refusal}
    </p>
  );
}

interface ActionProps extends Pick<
  JSX.IntrinsicElements['button'],
  'class' | 'title' | 'disabled'
> {
  /** Its name, where it shows only an icon or a word that others share. */
  readonly label?: string;
  readonly onPress: () => Promise<unknown>;
  /** Several buttons may share one, and show its `Why` where there is room. */
  readonly attempt?: Attempt;
  readonly children: ComponentChildren;
}

/** A button that may be refused. */
export function Action({ label, onPress, attempt, children, ...rest }: ActionProps): VNode {
  const own = useAttempt();
  return (
    <>
      <button {...rest} aria-label={label} onClick={() => void (attempt ?? own).run(onPress)}>
        {children}
      </button>
      <Why attempt={own} />
    </>
  );
}
