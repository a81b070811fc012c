import { toProblem, type Milliseconds, type Problem } from '../../sdk/index.js';
import type { ByteFile } from './byte-file.js';

const INTERVAL: Milliseconds = 500;

/**
 * An open file plays on when its name is taken from it, but the show will differ at its next start.
 * Gives a function to call at each read, which looks now and then, and never waits for the answer.
 */
export function displacementWatch(file: ByteFile, tell: (problem: Problem) => void): () => void {
  let due = 0;
  return () => {
    if (performance.now() < due) return;
    due = Infinity;
    void file.displacement().then((how) => {
      if (how) tell(toProblem(file.changed(`was ${how}`, 'the old sound plays on')));
      else due = performance.now() + INTERVAL;
    });
  };
}
