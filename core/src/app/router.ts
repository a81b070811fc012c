import { Advice } from '../control/advice.js';
import { expectArguments } from '../control/arguments.js';
import type { ShowClock } from '../control/clock.js';
import { DropLog } from '../control/drop-log.js';
import { TimedMessages } from '../control/timed-messages.js';
import type { MessageTrace } from '../engine/commands.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import type { Action, Atom, Frames, Message, Messages, Method, Problem } from '../sdk/index.js';
import { didYouMean, formatProblem, isPattern, matchPattern, UserError } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { expandAtAnyDepth } from './project-addresses.js';
import { ProjectRoutes, together, type Outcome } from './project-routes.js';
import { ProjectTable } from './projects.js';
import { withoutMessages } from './recipe.js';
import { CLOCK, CurrentShow } from './tokens.js';

type Handler = (message: Message) => Outcome;

const LONGEST_ADDRESS = 1024;
const LONGEST_PATTERN = 256;

/** Takes every message to whoever listens at its address. */
@injectable()
export class Router implements Messages {
  readonly counts = { received: 0, dropped: 0 };
  readonly drops: DropLog;
  /** Told of each message from outside that was not refused at once. */
  onAccepted: ((message: Message) => void) | undefined;
  /** Plugins' methods by address, and the prefixes that they lie below. */
  private readonly exact = new Map<string, Handler>();
  private readonly queries = new Set<string>();
  private readonly prefixes = new Set<string>();
  private readonly pluginRoutes = new Map<string, Handler>();
  private readonly timed: TimedMessages;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(ProjectTable) private readonly projects: ProjectTable,
    @inject(ProjectRoutes) private readonly projectRoutes: ProjectRoutes,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(HostHooks) private readonly hooks: HostHooks,
    @inject(Advice) private readonly advised: Advice,
    @inject(Log) private readonly log: Log,
  ) {
    this.drops = new DropLog(log);
    this.timed = new TimedMessages(clock, (message) => this.receive(message));
    hooks.configLoaded.tap('router', () => this.checkBases());
  }

  receive(message: Message, frame?: Frames): void {
    const { clock, hooks } = this;
    if (frame !== undefined && frame > clock.now) return this.schedule(message, frame);
    this.counts.received++;
    try {
      if (!hooks.message.call(message)) this.send(message);
      if (!this.queries.has(message.address)) this.onAccepted?.(message);
    } catch (error) {
      this.refuse(message, error);
    }
  }

  send(message: Message): void {
    this.dispatch(message)?.catch((error: unknown) => this.refuse(message, error));
  }

  drop(message: Message, reason: string): void {
    this.dropFor(message, { message: reason });
  }

  route(address: string, handler: Handler): void {
    if (this.pluginRoutes.has(address) || this.prefixes.has(address))
      throw new UserError(`the address ${address} is already taken`);
    this.pluginRoutes.set(address, handler);
  }

  methods(prefix: string, methods: Readonly<Record<string, Method>>): void {
    if (this.prefixes.has(prefix)) throw new UserError(`the address ${prefix} is already taken`);
    this.prefixes.add(prefix);
    for (const [name, method] of Object.entries(methods)) {
      const address = `${prefix}/${name}`;
      this.exact.set(address, (message) => {
        expectArguments(message.args, method.usage);
        return method.handle(message);
      });
      if (method.query) this.queries.add(address);
      if (method.does) this.advised.addresses.set(method.does, address);
    }
  }

  advice(action: Action, ...args: string[]): string {
    return this.advised.on(action, ...args);
  }

  /** A patch or a script has refused a message in its own thread. */
  onRefused({ id, address, sender }: MessageTrace, problem: Problem): void {
    for (const project of id > 0 ? this.projects.all : [])
      project.recipe = withoutMessages(project.recipe, (sent) => sent.id === id);
    this.dropFor({ address, args: [], sender }, problem);
  }

  fromScript(chain: number, address: string, args: readonly Atom[]): void {
    const project = this.projects.all.find(({ build }) => build?.chain === chain);
    if (!project) return;
    const message = {
      address: project.entry.base + address,
      args,
      sender: { name: `${project.entry.name}'s project.js` },
    };
    try {
      this.send(message);
    } catch (error) {
      this.refuse(message, error);
    }
  }

  private checkBases(): void {
    const prefixes = [...this.prefixes].map((prefix) => `${prefix}/`.toLowerCase());
    for (const { base, origin } of this.show.config.projects) {
      if (prefixes.some((prefix) => `${base}/`.toLowerCase().startsWith(prefix)))
        this.log.error({
          message: `the address "${base}" is taken by the host's own messages`,
          fix: 'Choose another.',
          origin,
        });
    }
  }

  private schedule(message: Message, frame: Frames): void {
    try {
      this.timed.hold(message, frame);
    } catch (error) {
      this.refuse(message, error);
    }
  }

  private dispatch(message: Message): Outcome {
    const { address } = message;
    const method = this.exact.get(address);
    if (method) return method(message);
    if (address.length > LONGEST_ADDRESS)
      throw new UserError(`an address may have at most ${LONGEST_ADDRESS} characters`);
    if (isPattern(address) && address.length > LONGEST_PATTERN)
      throw new UserError(`a pattern may have at most ${LONGEST_PATTERN} characters`);
    const project = this.projects.ownerOf(address);
    if (project)
      return this.projectRoutes.handle(project, address.slice(project.entry.base.length), message);
    for (let end = address.length; end > 0; end = address.lastIndexOf('/', end - 1)) {
      const handler = this.pluginRoutes.get(address.slice(0, end));
      if (handler) return handler(message);
    }
    const matches = isPattern(address) ? this.expand(message) : [];
    if (matches.length > 0) return together(matches.map(async (deliver) => deliver()));
    const bases = this.projects.all.map(({ entry }) => entry.base);
    const near =
      didYouMean(address, [...this.exact.keys(), ...this.pluginRoutes.keys()]) ||
      didYouMean(`/${address.split('/')[1]}`, bases);
    throw new UserError(
      'nothing listens at this address',
      `${near}The show's projects are at ${bases.join(', ')}.`,
    );
  }

  /** For a pattern in the part of an address that says who it is for. */
  private expand(message: Message): (() => unknown)[] {
    const parts = message.address.split('/');
    const below = (prefix: string): string | undefined => {
      const depth = prefix.split('/').length;
      return matchPattern(parts.slice(0, depth).join('/'), prefix)
        ? ['', ...parts.slice(depth)].join('/')
        : undefined;
    };
    const matches: (() => unknown)[] = [];
    for (const [address, handler] of this.exact) {
      if (matchPattern(message.address, address))
        matches.push(() => handler({ ...message, address }));
    }
    for (const project of this.projects.active) {
      const { build, entry } = project;
      const rests =
        build && message.address.includes('//')
          ? expandAtAnyDepth(build, message.address, entry.base)
          : [below(entry.base)];
      for (const rest of rests)
        if (rest) matches.push(() => this.projectRoutes.handle(project, rest, message));
    }
    // A lone wildcard is meant for the projects, not for every protocol too.
    for (const [prefix, handler] of matches.length === 0 ? this.pluginRoutes : []) {
      const rest = below(prefix);
      if (rest !== undefined) matches.push(() => handler({ ...message, address: prefix + rest }));
    }
    return matches;
  }

  private refuse(message: Message, error: unknown): void {
    if (process.env.PERIPHON_DEBUG) console.error(error);
    const problems = problemsOf(error);
    const plain = problems.length === 1 && problems[0].origin?.line === undefined;
    this.dropFor(
      message,
      plain
        ? problems[0]
        : { message: problems.map((problem) => formatProblem(problem)).join('\n') },
    );
  }

  private dropFor(message: Message, problem: Problem): void {
    this.counts.dropped++;
    this.drops.add(message, problem);
    this.hooks.messageDropped.call({ message, reason: problem.message, fix: problem.fix });
  }
}
