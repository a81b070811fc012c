import { UserError } from './errors.js';

/** A time code as it is written. Only a frame rate says how long after midnight that is. */
export interface TimecodeLabel {
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
  readonly frames: number;
}

const LABEL = /^(\d\d?):(\d\d):(\d\d)[:;](\d\d)$/;
const MOST: TimecodeLabel = { hours: 23, minutes: 59, seconds: 59, frames: 29 };

/** Reads `01:00:02:00`, or with drop frame's semicolon `01:00:02;00`. Its `UserError` names `what`. */
export function parseTimecode(text: string, what: string): TimecodeLabel {
  const refuse = (fix: string): never => {
    throw new UserError(`${what} cannot be "${text.slice(0, 40)}"`, fix);
  };
  const match =
    LABEL.exec(text.trim()) ?? refuse('Give hours, minutes, seconds and frames: "01:00:02:00".');
  const [hours, minutes, seconds, frames] = match.slice(1).map(Number);
  const label = { hours, minutes, seconds, frames };
  for (const unit of Object.keys(MOST) as (keyof TimecodeLabel)[])
    if (label[unit] > MOST[unit]) refuse(`A time code's ${unit} go up to ${MOST[unit]}.`);
  return label;
}
