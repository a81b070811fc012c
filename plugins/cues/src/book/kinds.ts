import { UserError } from 'periphon/sdk';
import type { ControlKind, StepKind } from '../service/index.js';
import { CONTROL_KEYS } from './read-controls.js';
import { STEP_KEYS } from './read-steps.js';

function add<Kind extends { key: string }>(
  kinds: Map<string, Kind>,
  kind: Kind,
  own: readonly string[],
): void {
  if (kinds.has(kind.key) || own.includes(kind.key))
    throw new UserError(`the cue file's key "${kind.key}" is already taken`);
  kinds.set(kind.key, kind);
}

/** The steps and controls that plugins have brought, by key. */
export class Kinds {
  readonly steps = new Map<string, StepKind>();
  readonly controls = new Map<string, ControlKind>();

  addStep(kind: StepKind): void {
    add(this.steps, kind, STEP_KEYS);
  }

  addControl(kind: ControlKind): void {
    add(this.controls, kind, CONTROL_KEYS);
  }
}
