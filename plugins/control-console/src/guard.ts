import type { Sender } from 'periphon/sdk';
import type { Role } from './protocol.js';

/** A browser, as one of its requests shows it. */
export interface Caller {
  readonly sender: Sender;
  readonly role: Role;
}

/** Something that a browser asks for. */
export interface Act {
  /** `view` changes nothing, `operate` changes the sound, and `edit` changes the show's files or its rig. */
  readonly needs: Role;
  /** The call's name, the request's type, or `upload`. */
  readonly name: string;
}

/** It refuses by throwing a `UserError`, which the page shows beside the control that asked. */
export type Rule = (act: Act, caller: Caller) => void;

/** Every request, call and upload passes here first. */
export class Guard {
  private readonly rules: Rule[] = [];

  add(rule: Rule): void {
    this.rules.push(rule);
  }

  check(act: Act, caller: Caller): void {
    for (const rule of this.rules) rule(act, caller);
  }
}
