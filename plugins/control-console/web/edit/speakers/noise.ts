import { useEffect, useRef } from 'preact/hooks';
import { setPoint, usePoint } from '../../link/points.js';
import type { ProjectView } from '../../protocol.js';
import type { PlacedSpeaker } from './layout-file.js';

const POINT = 'system/test/output';

export interface Noise {
  /** The output that has it; 0 for none. */
  readonly output: number;
  /** False for a speaker that what now plays does not feed. */
  readonly reaches: (speaker: PlacedSpeaker) => boolean;
  readonly isOn: (speaker: PlacedSpeaker) => boolean;
  readonly toggle: (speaker: PlacedSpeaker) => void;
}

/** The test noise, by speaker. It ends with the screen, which has the only button to stop it. */
export function useNoise({ speakers }: ProjectView): Noise {
  const output = Number(usePoint(POINT) ?? 0);
  const sounding = useRef(false);
  sounding.current = output > 0;
  useEffect(() => () => void (sounding.current && setPoint(POINT, 0)), []);
  const outputOf = ({ channel }: PlacedSpeaker): number | undefined =>
    speakers.find((one) => one.channel === channel)?.output || undefined;
  const isOn = (speaker: PlacedSpeaker): boolean => outputOf(speaker) === output;
  return {
    output,
    isOn,
    reaches: (speaker) => outputOf(speaker) !== undefined,
    toggle: (speaker) => setPoint(POINT, isOn(speaker) ? 0 : (outputOf(speaker) ?? 0)),
  };
}
