import { useMemo } from 'preact/hooks';
import { usePoint } from '../link/points.js';

export interface Cue {
  readonly id: number | string;
  readonly name: string;
}

export interface Player {
  readonly number: number;
  readonly list: string | null;
  readonly cues: readonly Cue[];
  /** Indices into `cues`. */
  readonly active: number | null;
  readonly next: number | null;
}

/** The `automation/view` point, which the cue plugin provides. */
export interface Automation {
  readonly players: readonly Player[];
  readonly fades: readonly {
    readonly label: string;
    /** From 0 to 1. */
    readonly progress: number;
    readonly paused: boolean;
  }[];
}

/** Only players with a list are kept. Without the cue plugin there are none. */
export function useAutomation(): Automation {
  const json = usePoint('automation/view');
  return useMemo(() => {
    if (!json) return { players: [], fades: [] };
    const { players, fades } = JSON.parse(String(json)) as Automation;
    return { players: players.filter(({ list }) => list !== null), fades };
  }, [json]);
}
