import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatTime } from './format.js';
import { state } from './link/state.js';

/** Milliseconds. */
const REFUSAL_SHOWN = 12_000;

export function Refusal(): VNode | null {
  const refusal = state.refusal.value;
  const [dismissed, dismiss] = useState<typeof refusal>();
  useEffect(() => {
    const timer = setTimeout(() => dismiss(refusal), REFUSAL_SHOWN);
    return () => clearTimeout(timer);
  }, [refusal]);
  if (!refusal || refusal === dismissed) return null;
  return (
    <div class="refusal">
      <p role="alert">{refusal.text}</p>
      <button onClick={() => dismiss(refusal)}>Dismiss</button>
    </div>
  );
}

export function Lost(): VNode {
  const [since] = useState(Date.now);
  return (
    <div class="lost" role="alert">
      <h2>Host lost</h2>
      <p>
        No answer from {location.host} since {formatTime(since)}. What you see is out of date, and
        the controls are off. Reconnecting…
      </p>
    </div>
  );
}
