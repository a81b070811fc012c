import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { lineIn } from '../control/point-words.js';
import { ControlStore } from '../control/store.js';
import type { ChainPayload, MessageTrace } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import type { PatchReport } from '../graph/chain-spec.js';
import { classifyMessage, unknownMessage } from '../graph/control-port.js';
import { isOwnPanner } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { BLOCK_FRAMES, UserError, type Atom, type Message } from '../sdk/index.js';
import { parseModulator } from '../show/modulator.js';
import type { Build } from './build.js';
import { hintFor } from './project-addresses.js';
import type { Project } from './project.js';
import { sentMessage } from './recipe.js';
import { CLOCK } from './tokens.js';

export function traceOf({ address, sender }: Message, id = 0): MessageTrace {
  return { id, address, sender: { name: sender.name, origin: sender.origin } };
}

/** The patch whose control port this is, and what its parameters' paths start with. */
function patchAt(build: Build, address: string): { patch: PatchReport; prefix: string } {
  const { report, spec, points } = build;
  const node = address.slice(1, -'/msg'.length);
  if (node.includes('/insert/')) {
    const insert = points.findInsert(points.canonical(address.slice(1)))?.insert;
    if (insert) return { patch: insert.patch, prefix: `${spec.base}/${insert.path}/` };
    throw new UserError('nothing listens at this address', hintFor(build, address));
  }
  if (isOwnPanner(node)) {
    const [, which] = node.split('/');
    const source = points.findSource(which);
    const own = source && points.ownPanner(source.name);
    if (own) return { patch: own, prefix: `${source.prefix}param/` };
    throw new UserError(
      `${spec.base} has no source "${which}" with a panner of its own`,
      `The project's panner listens at ${spec.base}/panner/msg.`,
    );
  }
  const patch = report.patches.find(({ id }) => id === node);
  if (patch) return { patch, prefix: `${spec.base}/${node}/param/` };
  throw new UserError(`${spec.base} has no ${node.replace('/', ' ')}`);
}

/** Carries a run-time `msg` to a patch's control port. */
@injectable()
export class PatchMessages {
  constructor(
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(CommandSender) private readonly sender: CommandSender,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(Log) private readonly log: Log,
  ) {}

  /** With `inTurn` it is running as one of the project's tasks; otherwise none is waiting. */
  send(project: Project, address: string, message: Message, inTurn: boolean): void | Promise<void> {
    const build = project.requireBuild();
    const { patch, prefix } = patchAt(build, address);
    const atoms = lineIn(message.args);
    if (atoms.length === 0)
      throw new UserError('the message is empty', 'Give a line as after `msg =`.');
    if (atoms.some((atom) => Number.isNaN(atom) || atom === Infinity))
      throw new UserError('it holds a number that is not finite');
    const port = classifyMessage(patch, atoms);
    if (!port) throw unknownMessage(patch, atoms);
    if (port.kind === 'parameter') return this.setParameter(prefix + port.id, port.value, message);
    const { rebuild, key, timed = false } = port.declaration;
    const sent = sentMessage(atoms, key);
    if (rebuild)
      return inTurn
        ? project.rebuildWith(patch.id, sent)
        : project.queue.add('build', () => project.rebuildWith(patch.id, sent));
    const { now } = this.clock;
    const offset = timed ? now % BLOCK_FRAMES : 0;
    for (const index of project.chains) {
      // The same patch in a chain that is ringing out follows its settings, but plays no new notes.
      const [found, isCurrent] = [index.patch(patch), index.chain === build.chain];
      if (!found || (timed && !isCurrent)) continue;
      const trace = isCurrent ? traceOf(message, sent.id) : undefined;
      const payload: ChainPayload = {
        type: 'message',
        patch: found.index,
        atoms,
        timed,
        offset,
        trace,
      };
      this.sender.send([index.chain], { due: timed ? now - offset : nextEdge(now) }, payload);
    }
    if (!timed) project.remember(patch.id, sent);
  }

  private setParameter(path: string, value: readonly Atom[], { sender }: Message): void {
    const { store } = this;
    const modulator = parseModulator(value);
    if (modulator) return store.modulate(path, modulator);
    if (value.length !== 1) throw new UserError(`a parameter takes one value, not ${value.length}`);
    store.set(path, value[0]);
    const declared = store.describe(path);
    if (declared?.type !== 'float' || !sender.origin) return;
    if (Number(value[0]) < declared.min || Number(value[0]) > declared.max) {
      this.log.warn({
        message: `${value[0]} is outside ${declared.min} to ${declared.max}, so the nearest end is used`,
        origin: sender.origin,
      });
    }
  }
}
