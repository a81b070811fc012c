import { parseModulator } from '../show/modulator.js';
import type { ChainPayload, MessageTrace } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import { checkFollower } from './carry.js';
import { classifyMessage, unknownMessage } from '../graph/control-port.js';
import type { Project } from './project.js';
import { sentMessage } from './recipe.js';
import type { Services } from './services.js';
import {
  BLOCK_FRAMES,
  parseAtoms,
  UserError,
  type Atom,
  type Message,
  type StageName,
} from '../sdk/index.js';

export function traceOf({ address, sender }: Message, id = 0): MessageTrace {
  return { id, address, sender: { name: sender.name, origin: sender.origin } };
}

/** Some controllers can only send a whole line as one string. */
export function lineIn({ args }: Message): readonly Atom[] {
  return args.length === 1 && typeof args[0] === 'string' ? parseAtoms(args[0]) : args;
}

function setParameter(
  { store, log }: Services,
  project: Project,
  path: string,
  value: readonly Atom[],
  message: Message,
): void {
  const modulator = parseModulator(value);
  checkFollower(project.requireBuild().report, modulator);
  if (modulator) return store.modulate(path, modulator);
  if (value.length !== 1) throw new UserError(`a parameter takes one value, not ${value.length}`);
  store.set(path, value[0]);
  const declared = store.describe(path);
  if (
    declared?.type === 'float' &&
    message.sender.origin &&
    (Number(value[0]) < declared.min || Number(value[0]) > declared.max)
  ) {
    log.warn({
      message: `${value[0]} is outside ${declared.min} to ${declared.max}, so the nearest end is used`,
      origin: message.sender.origin,
    });
  }
}

/**
 * Carries a run-time `msg` to a patch's control port. With `inTurn` it is running as one of the
 * project's tasks; otherwise none is waiting.
 */
export function sendToStage(
  services: Services,
  project: Project,
  stage: StageName,
  message: Message,
  inTurn: boolean,
): void | Promise<void> {
  const { report, spec, points } = project.requireBuild();
  const patch = report.stages.find((one) => one.stage === stage);
  if (!patch) throw new UserError(`${spec.base} has no ${stage.replace('/', ' ')}`);
  const atoms = lineIn(message);
  if (atoms.length === 0)
    throw new UserError('the message is empty', 'Give a line as after `msg =`.');
  if (atoms.some((atom) => Number.isNaN(atom) || atom === Infinity))
    throw new UserError('it holds a number that is not finite');
  const port = classifyMessage(patch, atoms);
  if (!port) throw unknownMessage(patch, atoms);
  if (port.kind === 'parameter')
    return setParameter(
      services,
      project,
      `${spec.base}/${stage}/param/${port.id}`,
      port.value,
      message,
    );

  const { rebuild, key, timed = false } = port.declaration;
  const sent = sentMessage(atoms, key);
  if (rebuild)
    return inTurn
      ? project.rebuildWith(stage, sent)
      : project.queue.add('build', () => project.rebuildWith(stage, sent));
  const { now } = services.clock;
  const offset = timed ? now % BLOCK_FRAMES : 0;
  const payload: ChainPayload = {
    type: 'message',
    stage,
    atoms,
    timed,
    offset,
    trace: traceOf(message, sent.id),
  };
  services.sender.send(
    points.context.current(),
    { due: timed ? now - offset : nextEdge(now) },
    payload,
  );
  if (!timed) project.remember(stage, sent);
}
