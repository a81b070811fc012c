import fs from 'node:fs';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import type { PluginPackage } from '../kernel/discovery.js';
import { PluginServices } from '../kernel/plugin-services.js';
import { PluginRegistry, type LoadedPlugin } from '../kernel/registry.js';
import { didYouMean } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { ProblemBoard } from './problem-board.js';
import { CurrentShow } from './tokens.js';

/** Starts the plugins that a show needs. What goes wrong goes to the log. */
@injectable()
export class Plugins {
  private readonly attached = new Map<string, Promise<void>>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(PluginServices) private readonly services: PluginServices,
    @inject(ProblemBoard) private readonly board: ProblemBoard,
    @inject(Log) private readonly log: Log,
  ) {}

  /** Those that start with the host. */
  async start(): Promise<void> {
    const { registry, log } = this;
    const missing = registry.packages.filter(
      ({ foundIn, location }) => foundIn === 'path' && !fs.existsSync(location),
    );
    for (const found of missing) this.expectFile(found);
    const { loaded, problems } = await registry.loadEach(
      registry.startingIn(this.show.mode).filter((found) => !missing.includes(found)),
    );
    // A broken plugin stops only a show that needs one of its patches.
    problems.forEach(log.warn);
    const early = loaded.filter((one) => one.package.manifest?.early);
    for (const plugin of [...early, ...loaded]) await this.attach(plugin);
    this.checkSections();
  }

  /** Lets a plugin tap the hooks, once. */
  attach(loaded: LoadedPlugin): Promise<void> {
    const { name, location } = loaded.package;
    const attaching =
      this.attached.get(location) ??
      this.services.start(loaded).catch((error: unknown) => {
        this.board.report(`the start of ${location}`, {
          problems: [{ message: `the plugin ${name} failed to start:` }, ...problemsOf(error)],
          effect: `the hooks and services of ${name} are missing until the next start`,
        });
      });
    this.attached.set(location, attaching);
    return attaching;
  }

  private expectFile(found: PluginPackage): void {
    const { location, origin } = found;
    const listed = this.registry.packages.some((one) => one.location === location);
    const problem = {
      message: `the plugin ${location} does not exist`,
      fix: 'Paths count from the show folder.',
      origin,
    };
    this.board.report(`the plugin ${location}`, {
      problems: listed && !fs.existsSync(location) ? [problem] : [],
      effect: 'the show plays without a plugin',
      retry: () => this.expectFile(found),
    });
  }

  private checkSections(): void {
    const { registry, show, log } = this;
    const known = registry.packages.flatMap(({ manifest }) => manifest?.sections ?? []);
    // A plugin without a manifest may read any section.
    const report = registry.packages.every(({ manifest }) => manifest) ? log.error : log.warn;
    for (const { name, origin } of show.config.sections) {
      if (known.some((section) => section.toLowerCase() === name.toLowerCase())) continue;
      const all = ['Configs', 'Projects', 'Ports', ...known];
      report({
        message: `no plugin reads a section "${name}"`,
        fix: `${didYouMean(name, all)}The sections are ${all.join(', ')}.`,
        origin,
      });
    }
  }
}
