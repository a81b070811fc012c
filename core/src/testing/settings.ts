import { UserError, type Parameter } from '../sdk/index.js';
import { fromNumber } from '../sdk/parameter-values.js';
import { valuesToTry } from './finite.js';
import { round } from './places.js';
import { startWith, type Trial } from './trial.js';

/** Every choice, or both ends of a range. */
function extremesOf(parameter: Parameter): number[] {
  const values = valuesToTry(parameter);
  return parameter.type === 'float' ? [values[0], values[values.length - 1]] : values;
}

/** Runs a check with each parameter at its extremes in turn, and names the one that it fails with. */
export async function atExtremes(
  { setup, built }: Trial,
  check: (trial: Trial) => void,
): Promise<undefined> {
  const { declared, ids, numbers } = built.parameters;
  for (const [i, id] of ids.entries()) {
    for (const value of extremesOf(declared[id]).filter((one) => one !== numbers[i])) {
      const trial = await startWith(setup, { [id]: value });
      try {
        if (trial) check(trial);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const setting = `${id} ${fromNumber(declared[id], round(value, 6))}`;
        throw new UserError(`with ${setting}, ${error.message}`, error.fix);
      } finally {
        trial?.dispose();
      }
    }
  }
}
