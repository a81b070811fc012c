import fs from 'node:fs';
import type { ShowConfig } from '../show/model.js';
import { createShowFiles } from '../show/show-files.js';
import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { Router } from './router.js';
import { ScoreDeck } from './scores.js';
import { ControlStore } from '../control/store.js';
import { CEILING, systemPoints } from '../control/system-points.js';
import type { SystemSetup } from '../engine/system-stage.js';
import { createNetwork, type HostNetwork } from '../io/network/network.js';
import type { Engine, EngineEvent } from '../runtime/protocol.js';
import { didYouMean, type Fault, type Host, type HostMode, type ShowInfo } from '../sdk/index.js';
import { createHostContainer } from '../kernel/container.js';
import { PluginServices, type HostServices } from '../kernel/plugin-services.js';
import { HostHooks } from '../kernel/hooks.js';
import type { Log } from '../io/log.js';
import { ProjectTable } from './projects.js';
import { PluginRegistry, type LoadedPlugin } from '../kernel/registry.js';
import { Reloader } from './reload.js';
import type { Services } from './services.js';
import { hostStatus, type EngineStatus } from './status.js';

const FAULTS_KEPT = 50;

export function systemSetup(show: ShowConfig, offline: boolean): SystemSetup {
  const { sampleRate, smoothing, inputs, outputs, limiterLevel, crossfade } = show;
  const format = { sampleRate, smoothing, inputs: inputs.length, outputs: outputs.length };
  return { format, inputMap: inputs, outputMap: outputs, limiterLevel, crossfade, offline };
}

export interface HostOptions {
  readonly mode: HostMode;
  readonly show: ShowConfig;
  /** The config as it was read, where a device has changed `show`. */
  readonly onDisk?: ShowConfig;
  readonly log: Log;
  readonly clock: ShowClock;
  readonly engine: Engine;
  readonly portOffset?: number;
  /** False opens no ports, even live. */
  readonly listen?: boolean;
  readonly headphones?: boolean;
  engineStatus?(): EngineStatus;
}

/** Holds a show's state and its plugins. The same host serves `check`, `render` and `run`. */
export class ShowHost {
  readonly services: Services;
  readonly projects: ProjectTable;
  readonly router: Router;
  readonly scores: ScoreDeck;
  readonly reloader: Reloader;
  readonly faults: Fault[] = [];
  /** What plugins see. */
  readonly api: HostServices;
  private readonly plugins: PluginServices;
  private readonly network: HostNetwork;
  private readonly attached = new Map<string, Promise<void>>();

  constructor(options: HostOptions) {
    const { mode, show, log, clock, engine } = options;
    const sender = new CommandSender(engine);
    const store = new ControlStore(clock, sender, log.caught);
    const hooks = new HostHooks();
    const services: Services = (this.services = {
      ...{ mode, show, log, clock, engine, sender, store, hooks },
      format: systemSetup(show, false).format,
      registry: new PluginRegistry(show),
      keptOut: new Set(),
      headphones: options.headphones ?? false,
      attach: (plugin) => this.attach(plugin),
      reportFault: (fault) => {
        const timed = { ...fault, time: Date.now() };
        if (this.faults.push(timed) > FAULTS_KEPT) this.faults.shift();
        hooks.fault.call(timed);
      },
    });
    const projects = (this.projects = new ProjectTable(services, () =>
      this.reloader.request(false),
    ));
    store.addResolver(
      systemPoints(
        store.layers,
        services.format,
        () => engine.telemetry(),
        () => projects.all.flatMap(({ chains }) => chains),
      ),
    );
    this.reloader = new Reloader(services, projects, options.onDisk ?? show, () =>
      hooks.configLoaded.call(this.api.show),
    );
    const status = (): ReturnType<Host['status']> => hostStatus(this, options.engineStatus?.());
    const messages = (this.router = new Router(services, projects, status));
    const scores = (this.scores = new ScoreDeck(services, messages));
    const offset = options.portOffset ?? 0;
    const network = (this.network = createNetwork({
      config: show.network,
      offset,
      enabled: mode === 'run' && options.listen !== false,
      clock,
      messages,
      log,
    }));
    const info: ShowInfo = {
      folder: show.folder,
      files: createShowFiles({ show: show.folder, folders: [] }),
      inputs: show.inputs,
      outputs: show.outputs,
      settings: (section) =>
        services.show.sections
          .filter(({ name }) => name.toLowerCase() === section.toLowerCase())
          .flatMap(({ settings }) => settings),
    };
    const { info: note, warn, error } = log;
    this.api = {
      mode,
      show: info,
      clock,
      controls: store,
      messages,
      projects,
      scores,
      network,
      log: { info: note, warn, error },
      recentLog: () => log.recent,
      status,
    };
    const scope = createHostContainer(show.sampleRate);
    for (const [name, useValue] of Object.entries(this.api)) scope.register(name, { useValue });
    this.plugins = new PluginServices(scope, services.registry, hooks);
    clock.onError = log.caught;
    log.onEntry = (entry) => hooks.log.call(entry);
    engine.onEvent = (event) => this.onEngineEvent(event);
  }

  /** Imports the plugins that have hooks, and sets the master. Problems go to the log. */
  async configure(): Promise<void> {
    const { registry, mode, log, store, show, hooks } = this.services;
    store.set('system/level', show.masterLevel);
    store.put(CEILING, { value: show.limiterLevel });
    const missing = registry.packages.filter(
      ({ foundIn, location }) => foundIn === 'path' && !fs.existsSync(location),
    );
    for (const { location, origin } of missing)
      log.error({
        message: `the plugin ${location} does not exist`,
        fix: 'Paths count from the show folder.',
        origin,
      });
    const { loaded, problems } = await registry.loadEach(
      registry.startingIn(mode).filter((found) => !missing.includes(found)),
    );
    // A broken plugin stops only a show that needs one of its patches.
    problems.forEach(log.warn);
    for (const plugin of loaded) await this.attach(plugin);
    this.checkSections();
    hooks.configLoaded.call(this.api.show);
  }

  /** Loads the `autoload` projects. Problems go to the log, in the order of the projects. */
  async autoload(): Promise<void> {
    const loads = this.services.show.projects
      .filter(({ autoload }) => autoload)
      .map(({ base }) => this.projects.load(base));
    for (const result of await Promise.allSettled(loads))
      if (result.status === 'rejected') this.services.log.caught(result.reason);
  }

  async start(): Promise<void> {
    const { hooks, registry, mode } = this.services;
    await hooks.hostStart.promise(this.api.show);
    // Only a plugin that has started has named its ports.
    const started = registry.startingIn(mode);
    const named = registry.startingIn('run').every((found) => started.includes(found));
    if (named && mode !== 'render') this.network.reportUnknownPorts();
  }

  async stop(): Promise<void> {
    this.scores.stopPlaying();
    await this.services.hooks.hostStop.promise(this.api.show);
    await this.network.close();
    await this.scores.stopRecording();
  }

  /** Sends the state of the inputs and outputs to an engine that has none. */
  replaySystem(): void {
    this.services.store.replay((path) => !path.startsWith('/'));
  }

  private attach(loaded: LoadedPlugin): Promise<void> {
    const found = loaded.package;
    const { log } = this.services;
    const attaching =
      this.attached.get(found.location) ??
      this.plugins.start(loaded).catch((error: unknown) => {
        log.error(`the plugin ${found.name} failed to start:`);
        log.caught(error);
      });
    this.attached.set(found.location, attaching);
    return attaching;
  }

  private checkSections(): void {
    const { registry, show, log } = this.services;
    const known = registry.packages.flatMap(({ manifest }) => manifest?.sections ?? []);
    // A plugin without a manifest may read any section.
    const report = registry.packages.every(({ manifest }) => manifest) ? log.error : log.warn;
    for (const { name, origin } of show.sections) {
      if (known.some((section) => section.toLowerCase() === name.toLowerCase())) continue;
      const all = ['Configs', 'Projects', 'Ports', ...known];
      report({
        message: `no plugin reads a section "${name}"`,
        fix: `${didYouMean(name, all)}The sections are ${all.join(', ')}.`,
        origin,
      });
    }
  }

  private onEngineEvent(event: EngineEvent): void {
    const { log, reportFault } = this.services;
    if (event.type === 'log') log.write(event.level, event.problem);
    else if (event.type === 'fault') this.projects.onFault(event);
    else if (event.type === 'retired') this.projects.onRetired(event.chain);
    else if (event.type === 'refused') this.router.onRefused(event.trace, event.problem);
    else if (event.type === 'script')
      this.router.fromScript(event.chain, event.address, event.args);
    else {
      log.error(event.problem);
      reportFault({ kind: 'disk', message: event.problem.message });
    }
  }
}
