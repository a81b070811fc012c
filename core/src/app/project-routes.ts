import { STAGES, type ChainPayload } from '../engine/commands.js';
import { nextEdge } from '../engine/time.js';
import type { Build, Project } from './project.js';
import type { ProjectTable } from './projects.js';
import type { Services } from './services.js';
import {
  didYouMean,
  expectNumber,
  isPattern,
  LIMITS,
  matchPattern,
  UserError,
  type Message,
} from '../sdk/index.js';
import { expectArguments, level, switchedOn } from '../control/arguments.js';
import { sizeOfMessage } from '../control/message-size.js';
import type { SourceControls } from '../control/project-points.js';
import { CARTESIAN, POLAR } from '../control/source-position.js';
import { lineIn, sendToStage, traceOf } from './stage-messages.js';
import { indexIn } from '../control/strip-points.js';
import { together, type Outcome } from './system-routes.js';

const TRIPLES = new Map<string, typeof POLAR | typeof CARTESIAN>([
  ['aed', POLAR],
  ['xyz', CARTESIAN],
]);
const TRANSPORT = new Map([
  ['play', 'playing'],
  ['pause', 'paused'],
  ['stop', 'stopped'],
]);
const SOURCE_VERBS = [...TRIPLES.keys(), 'coord', 'spread', 'gain', 'mute', ...TRANSPORT.keys()];
const STAGE_ADDRESSES = new Map(STAGES.map((stage) => [`/${stage}/msg`, stage]));
const PATCH_ADDRESS = '/panner/patch';

/** Everything below a project's base. */
export class ProjectRoutes {
  private readonly names = new WeakMap<Build, Map<string, number>>();

  constructor(
    private readonly services: Services,
    private readonly projects: ProjectTable,
  ) {}

  /** `rest` is the address after the base, and may be a pattern. */
  handle(project: Project, rest: string, message: Message): Outcome {
    const { queue } = project;
    if (rest === PATCH_ADDRESS)
      return this.projects.swapPanner(project.entry.base, lineIn(message));
    const stage = STAGE_ADDRESSES.get(rest);
    if (stage) {
      const send = (inTurn: boolean): void | Promise<void> =>
        sendToStage(this.services, project, stage, message, inTurn);
      return queue.idle
        ? send(false)
        : queue.add('message', () => send(true), { bytes: sizeOfMessage(message) });
    }
    if (!queue.loading) return this.deliver(project, rest, message);
    // What a pattern expands to may itself have to wait in the queue, so it is not awaited there.
    let delivered: Outcome;
    return queue
      .add('load', () => void (delivered = this.deliver(project, rest, message, true)), {
        bytes: sizeOfMessage(message),
      })
      .then(() => delivered);
  }

  private deliver(project: Project, rest: string, message: Message, inTurn = false): Outcome {
    const build = project.requireBuild();
    if (!isPattern(rest)) return this.deliverOne(build, rest, message);
    const matches = this.expand(build, rest);
    if (matches.length === 0)
      throw new UserError(`the pattern matches nothing in ${project.entry.base}`);
    const direct = (address: string): boolean =>
      inTurn && address !== PATCH_ADDRESS && !STAGE_ADDRESSES.has(address);
    return together(
      matches.map(async (address) =>
        direct(address)
          ? this.deliverOne(build, address, message)
          : this.handle(project, address, message),
      ),
    );
  }

  private expand({ report }: Build, pattern: string): string[] {
    const [, kind, which, ...leaf] = pattern.split('/');
    const fixed = [
      PATCH_ADDRESS,
      ...STAGE_ADDRESSES.keys(),
      ...(report.scriptAddresses ?? []),
    ].filter((address) => matchPattern(pattern, address));
    if (which === undefined || !matchPattern(kind, 'source')) return fixed;
    const verbs = isPattern(leaf.join('/'))
      ? SOURCE_VERBS.filter((verb) => matchPattern(leaf.join('/'), verb))
      : [leaf.join('/')];
    const sources = report.sources.filter(
      ({ number, name }) => matchPattern(which, String(number)) || matchPattern(which, name),
    );
    if (sources.length * verbs.length > LIMITS.sources) {
      throw new UserError(
        `the pattern matches more than ${LIMITS.sources} addresses`,
        'Spell out its last part.',
      );
    }
    return [
      ...fixed,
      ...sources.flatMap(({ number }) => verbs.map((verb) => `/source/${number}/${verb}`)),
    ];
  }

  private deliverOne(build: Build, rest: string, message: Message): void {
    const { report, points, spec } = build;
    if (report.scriptAddresses?.includes(rest)) {
      const payload: ChainPayload = {
        type: 'script',
        address: rest,
        atoms: message.args,
        trace: traceOf(message),
      };
      return this.services.sender.send(
        points.context.chains(),
        { due: nextEdge(this.services.clock.now) },
        payload,
      );
    }
    const [, kind, which = '', ...leaf] = rest.split('/');
    if (kind === 'source')
      return this.toSource(this.requireSource(build, which), leaf.join('/'), message);
    // Asset Manager's clients send <base>/<name>/Play.
    const named =
      leaf.length === 0 && TRANSPORT.has(which.toLowerCase())
        ? this.findSource(build, kind)
        : undefined;
    if (named) return this.toSource(named, which, message);
    const known = [
      '/volume',
      '/mute',
      PATCH_ADDRESS,
      ...STAGE_ADDRESSES.keys(),
      ...(report.scriptAddresses ?? []),
    ];
    this.toPoint(
      spec.base + rest,
      message,
      () => `${didYouMean(rest, known)}${spec.base} takes /source/<n>/..., ${known.join(', ')}.`,
    );
  }

  private findSource(build: Build, which: string): SourceControls | undefined {
    const { sources } = build.points;
    const names =
      this.names.get(build) ?? new Map(build.report.sources.map(({ name }, s) => [name, s]));
    this.names.set(build, names);
    const index = indexIn(which, sources.length) ?? names.get(which);
    return index === undefined ? undefined : sources[index];
  }

  private requireSource(build: Build, which: string): SourceControls {
    const source = this.findSource(build, which);
    if (source) return source;
    const names = build.report.sources.map(({ name }) => name);
    throw new UserError(
      `${build.spec.base} has no source "${which}"`,
      `${/^\d+$/.test(which) ? '' : didYouMean(which, names)}It has ${names.length}, counted from 1.`,
    );
  }

  private toSource({ prefix, position }: SourceControls, verb: string, message: Message): void {
    const { store } = this.services;
    const { args } = message;
    const axes = TRIPLES.get(verb);
    const state = TRANSPORT.get(verb.toLowerCase());
    if (axes) {
      if (args.length !== 3) expectArguments(args, axes.map((axis) => `<${axis}>`).join(' '));
      const values = axes.map((axis, i) => expectNumber(args[i], axis));
      axes.forEach((axis, i) => store.set(position.paths[axis], values[i]));
    } else if (state) {
      expectArguments(args, '[1]');
      // A button sends 0 when it is let go.
      if (switchedOn(args[0])) store.set(`${prefix}state`, state);
    } else if (verb === 'coord') {
      if (args.length === 0) throw new UserError('the coordinate is missing');
      position.setCoord(args, traceOf(message));
    } else {
      this.toPoint(
        prefix + verb,
        message,
        () => `${didYouMean(verb, SOURCE_VERBS)}A source takes ${SOURCE_VERBS.join(', ')}.`,
      );
    }
  }

  private toPoint(path: string, { args }: Message, hint: () => string): void {
    const { store } = this.services;
    const declared = store.describe(path);
    if (!declared) throw new UserError('nothing listens at this address', hint());
    if (declared.type === 'boolean' && args.length === 0) return store.set(path, true);
    expectArguments(args, declared.type === 'float' ? '<value> [seconds]' : '<value>');
    const isLevel = declared.type === 'float' && declared.min === -Infinity;
    store.set(
      path,
      isLevel ? level(args[0]) : args[0],
      expectNumber(args[1] ?? 0, 'the fade time'),
    );
  }
}
