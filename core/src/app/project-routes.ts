import { expectArguments, switchedOn } from '../control/arguments.js';
import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { sizeOfMessage } from '../control/message-size.js';
import { lineIn } from '../control/point-words.js';
import type { MixControls, SourceControls } from '../control/project-points.js';
import { CARTESIAN, POLAR } from '../control/source-position.js';
import { ControlStore } from '../control/store.js';
import type { ChainPayload } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import { inject, injectable } from '../kernel/container.js';
import { didYouMean, expectNumber, isPattern, UserError, type Message } from '../sdk/index.js';
import type { Build } from './build.js';
import { PatchMessages, traceOf } from './patch-messages.js';
import {
  expandPattern,
  hintFor,
  isPatchAddress,
  PATCH_ADDRESS,
  sourceIn,
} from './project-addresses.js';
import { ProjectService } from './project-service.js';
import type { Project } from './project.js';
import { ProjectTable } from './projects.js';
import { CLOCK } from './tokens.js';

/** A handler that has to wait returns a promise; if that rejects, the message counts as dropped. */
export type Outcome = void | Promise<void>;

export async function together(outcomes: readonly Promise<unknown>[]): Promise<void> {
  await Promise.all(outcomes);
}

const TRIPLES = new Map<string, typeof POLAR | typeof CARTESIAN>([
  ['aed', POLAR],
  ['xyz', CARTESIAN],
  ['metres', CARTESIAN],
]);
const TRANSPORT = new Map([
  ['play', 'playing'],
  ['pause', 'paused'],
  ['stop', 'stopped'],
]);

/** Everything below a project's base. */
@injectable()
export class ProjectRoutes {
  constructor(
    @inject(ProjectTable) private readonly table: ProjectTable,
    @inject(ProjectService) private readonly projects: ProjectService,
    @inject(PatchMessages) private readonly patches: PatchMessages,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(CommandSender) private readonly sender: CommandSender,
    @inject(CLOCK) private readonly clock: ShowClock,
  ) {}

  /** `rest` is the address after the base, and may be a pattern. */
  handle(project: Project, rest: string, message: Message): Outcome {
    const { queue, entry } = project;
    const { args } = message;
    if (rest === PATCH_ADDRESS) return this.projects.swapPanner(entry.base, lineIn(args));
    if (isPatchAddress(rest)) {
      const send = (inTurn: boolean): Outcome => this.patches.send(project, rest, message, inTurn);
      return queue.idle
        ? send(false)
        : queue.add('message', () => send(true), { bytes: sizeOfMessage(message) });
    }
    if (rest.startsWith('/sources/') && !project.build?.report.scriptAddresses?.includes(rest)) {
      if (rest === '/sources/add')
        return together([this.projects.addSource(entry.base, sourceIn(lineIn(args)))]);
      if (rest === '/sources/remove') {
        expectArguments(args, '<name>');
        return this.projects.removeSource(entry.base, String(args[0]));
      }
    }
    if (queue.idle || !(queue.loading || this.isJoining(project, rest)))
      return this.deliver(project, rest, message);
    // What a pattern expands to may itself have to wait in the queue, so it is not awaited there.
    let delivered: Outcome;
    const deliver = (): void => void (delivered = this.deliver(project, rest, message, true));
    return queue
      .add(queue.loading ? 'load' : 'message', deliver, { bytes: sizeOfMessage(message) })
      .then(() => delivered);
  }

  private isJoining({ entry }: Project, rest: string): boolean {
    const { joining } = this.table.seatsOf(entry.base);
    return joining.size > 0 && joining.has(rest.split('/')[2]);
  }

  private deliver(project: Project, rest: string, message: Message, inTurn = false): Outcome {
    const build = project.requireBuild();
    if (!isPattern(rest)) return this.deliverOne(project, build, rest, message);
    const matches = expandPattern(build, rest);
    if (matches.length === 0)
      throw new UserError(`the pattern matches nothing in ${project.entry.base}`);
    const direct = (address: string): boolean =>
      inTurn && address !== PATCH_ADDRESS && !isPatchAddress(address);
    return together(
      matches.map(async (address) =>
        direct(address)
          ? this.deliverOne(project, build, address, message)
          : this.handle(project, address, message),
      ),
    );
  }

  private deliverOne({ chains }: Project, build: Build, rest: string, message: Message): void {
    const { report, points } = build;
    if (report.scriptAddresses?.includes(rest)) {
      const payload: ChainPayload = {
        type: 'script',
        address: rest,
        atoms: message.args,
        trace: traceOf(message),
      };
      return this.sender.send(
        chains.map(({ chain }) => chain),
        { due: nextEdge(this.clock.now) },
        payload,
      );
    }
    const [, kind, which = '', ...leaf] = rest.split('/');
    if (kind === 'source')
      return this.toSource(build, this.requireSource(build, which), leaf.join('/'), message);
    const mix = kind === 'mix' ? points.mixes.get(which) : undefined;
    if (mix && this.store.describe(`${mix.prefix}azimuth`))
      return this.toPlace(build, mix, leaf.join('/'), message);
    // Asset Manager's clients send <base>/<name>/Play.
    const named =
      leaf.length === 0 && TRANSPORT.has(which.toLowerCase()) ? points.findSource(kind) : undefined;
    if (named) return this.toSource(build, named, which, message);
    this.toPoint(build, build.spec.base + rest, message);
  }

  private requireSource({ points, spec }: Build, which: string): SourceControls {
    const source = points.findSource(which);
    if (source) return source;
    const names = [...points.sources.keys()];
    throw new UserError(
      `${spec.base} has no source "${which}"`,
      `${/^\d+$/.test(which) ? '' : didYouMean(which, names)}It has ${names.length}, counted from 1.`,
    );
  }

  private toSource(build: Build, source: SourceControls, verb: string, message: Message): void {
    const state = TRANSPORT.get(verb.toLowerCase());
    if (!state) return this.toPlace(build, source, verb, message);
    expectArguments(message.args, '[1]');
    // A button sends 0 when it is let go.
    if (switchedOn(message.args[0])) this.store.set(`${source.prefix}state`, state);
  }

  private toPlace(
    build: Build,
    { prefix, position }: MixControls,
    verb: string,
    message: Message,
  ): void {
    const { args } = message;
    const axes = TRIPLES.get(verb);
    if (axes) {
      if (args.length !== 3) expectArguments(args, axes.map((axis) => `<${axis}>`).join(' '));
      const unit = verb === 'metres' ? build.report.radius : 1;
      const values = axes.map((axis, i) => expectNumber(args[i], axis) / unit);
      axes.forEach((axis, i) => this.store.set(position.paths[axis], values[i]));
    } else if (verb === 'coord') {
      if (args.length === 0) throw new UserError('the coordinate is missing');
      position.setCoord(args, traceOf(message));
    } else this.toPoint(build, prefix + verb, message);
  }

  private toPoint(build: Build, path: string, { args }: Message): void {
    if (!this.store.describe(path))
      throw new UserError(
        'nothing listens at this address',
        hintFor(build, path.slice(build.spec.base.length)),
      );
    this.store.apply(path, args);
  }
}
