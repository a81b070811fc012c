import type { Seconds } from 'periphon/sdk';
import type { Assignment, Sound, StepOf } from '../service/index.js';
import { isNamedBy, leafSetBy } from '../sounds/names.js';
import { PAUSE, type Beat } from './story.js';

/** A `file` step whose sound is still there when the story has ended. */
export interface Lasting {
  readonly beat: Beat;
  readonly step: StepOf<'file'>;
  paused: boolean;
}

interface Life extends Lasting {
  /** When it runs out, and when a fade that stops it ends. */
  ends: Seconds;
  stops: Seconds;
}

function assignmentsOf({
  step,
  order,
}: Beat): readonly Pick<Assignment, 'address' | 'sources' | 'values'>[] {
  if (order?.verb === 'set') return [order];
  return step.kind === 'set' ? step.assignments : [];
}

/** Follows each sound through the story. Only one that loops for ever outlasts it. */
export function lastingSounds(
  beats: readonly Beat[],
  home: string,
  lengthOf: (sound: Sound) => Seconds | undefined,
): Lasting[] {
  let lives: Life[] = [];
  for (const beat of beats) {
    const { time, step, stops } = beat;
    lives = lives.filter(
      (life) => Math.min(life.ends, life.stops) > time && !stops?.(life.beat.run),
    );
    for (const life of lives) {
      const { sound } = life.step;
      if ('sources' in step && isNamedBy(sound, step, home)) {
        life.paused = step.kind === 'pause';
        life.stops = step.kind === 'stop' ? time + step.fade : Infinity;
      }
      for (const assignment of assignmentsOf(beat)) {
        const leaf = leafSetBy(sound, assignment, home);
        const forever =
          leaf === 'loop' && /^(Infinity|true|forever)$/i.test(`${assignment.values[0]}`);
        if (leaf === 'loop' || leaf === 'devamp') life.ends = forever ? Infinity : time + PAUSE / 2;
      }
    }
    if (step.kind !== 'file') continue;
    // Whether one that chases is over is for the time code to say.
    const lasts = step.sound.endless || 'chase' in step.sound.source;
    const length = lasts ? Infinity : (lengthOf(step.sound) ?? PAUSE / 2);
    lives.push({ beat, step, paused: false, ends: time + length, stops: Infinity });
  }
  return lives.filter(({ ends, stops }) => Math.min(ends, stops) === Infinity);
}
