import type { Action } from '../sdk/index.js';

const PLAINLY: Record<Action, string> = { load: 'Load', reload: 'Reload the show' };

/** Words a fix with the message that a plugin offers for it, since the host has none of its own. */
export class Advice {
  readonly addresses = new Map<Action, string>();

  on(action: Action, ...args: string[]): string {
    const address = this.addresses.get(action);
    return [address ? `Send ${address}` : PLAINLY[action], ...args].join(' ');
  }
}
