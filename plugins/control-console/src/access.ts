// Who may do what: a browser's role, and the lock on the whole show.
import { boolean, UserError, type Controls, type Host } from 'periphon/sdk';
import type { Act, Guard, Rule } from './guard.js';
import { LOCK, ROLES, type Role } from './protocol.js';
import type { Request } from './requests.js';

/** The verbs of `/do` that play cues, and change neither a file nor the lock. */
const RUNNING_VERB =
  /^(?:go|stop|panic|top|bottom|prev|next|moveby|standby|select|track|recall|fades)$/;
const SOURCE_MOVE = /^(?:\/[^/*?[{]+)+\/source\/\d+\/(?:xyz|play|pause|stop)$/;

/** What is not known to be part of running a show counts as an edit, so a new message is safe. */
function needOfMessage(address: string, first: string, controls: Pick<Controls, 'describe'>): Role {
  if (address === '/do') return RUNNING_VERB.test(first) ? 'operate' : 'edit';
  if (address === '/AM/Set') return first !== LOCK && controls.describe(first) ? 'operate' : 'edit';
  return SOURCE_MOVE.test(address) ? 'operate' : 'edit';
}

export function actOf(request: Request, controls: Pick<Controls, 'describe'>): Act {
  const name = request.type;
  switch (request.type) {
    // A call declares its own need, which is checked in its turn.
    case 'call':
    case 'seen':
    case 'watch':
      return { name, needs: 'view' };
    case 'message':
      return { name, needs: needOfMessage(request.address, String(request.args[0]), controls) };
    case 'load':
    case 'lock':
    case 'record':
    case 'stopRecording':
    case 'stopPlaying':
    case 'walk':
      return { name, needs: 'operate' };
    // A score may hold swaps and unloads.
    case 'play':
    case 'unload':
    case 'unlock':
      return { name, needs: 'edit' };
  }
}

const withinRole: Rule = ({ needs }, { role }) => {
  if (ROLES.indexOf(role) >= ROLES.indexOf(needs)) return;
  throw new UserError(
    `this browser may only ${role} the show`,
    `Open the console with a token that may ${needs}: add /?token=... to its address.`,
  );
};

/** The lock is a control point, so that it is saved with the state and a desk can work it. */
export function guardShow(guard: Guard, host: Pick<Host, 'controls' | 'documents'>): void {
  const { controls, documents } = host;
  const expectUnlocked = (): void => {
    if (controls.get(LOCK) !== true) return;
    throw new UserError('the show is locked', `Release Lock in the console, or set ${LOCK} to 0.`);
  };
  controls.provide((path) => (path === LOCK ? boolean() : undefined));
  documents.guard(expectUnlocked);
  guard.add(withinRole);
  guard.add(({ needs, name }) => {
    if (needs === 'edit' && name !== 'unlock') expectUnlocked();
  });
}
