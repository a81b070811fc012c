import { ControlStore } from '../control/store.js';
import { CEILING, systemPoints } from '../control/system-points.js';
import type { SystemSetup } from '../engine/system-stage.js';
import type { Log } from '../io/log.js';
import type { HostNetwork } from '../io/network/network.js';
import type { Container } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { EngineEvent } from '../runtime/protocol.js';
import type { Duty, Parameters, ShowInfo } from '../sdk/index.js';
import type { ShowConfig } from '../show/model.js';
import { Faults } from './faults.js';
import { HostMidi } from './host-midi.js';
import { createHostScope, type HostOptions } from './host-scope.js';
import { OpenDocuments } from './open-documents.js';
import { Plugins } from './plugins.js';
import { ProjectTable } from './projects.js';
import { Router } from './router.js';
import { ScoreDeck } from './scores.js';
import { HostSignals } from './signals.js';
import { CurrentShow, ENGINE, formatOf } from './tokens.js';

export function systemSetup(show: ShowConfig, offline: boolean): SystemSetup {
  const { inputs, outputs, crossfade } = show;
  return { format: formatOf(show), inputMap: inputs, outputMap: outputs, crossfade, offline };
}

/** Starts and stops a show's parts in order. The same host serves `check`, `render` and `run`. */
export class ShowHost {
  /** Gives any of its parts. */
  readonly resolve: Container['resolve'];
  readonly show: CurrentShow;
  readonly log: Log;
  readonly projects: ProjectTable;
  private readonly hooks: HostHooks;
  private readonly info: ShowInfo;
  private readonly signals: HostSignals;

  constructor(options: HostOptions) {
    const { log, clock, engine } = options;
    const scope = createHostScope(options);
    this.resolve = scope.resolve.bind(scope);
    this.log = log;
    this.show = scope.resolve(CurrentShow);
    this.projects = scope.resolve(ProjectTable);
    this.hooks = scope.resolve(HostHooks);
    this.signals = scope.resolve(HostSignals);
    this.info = scope.resolve<ShowInfo>('show');
    clock.onError = log.caught;
    log.onEntry = (entry) => this.hooks.log.call(entry);
    engine.onEvent = (event) => this.onEngineEvent(event);
  }

  /** Sets the master, and starts the plugins that have hooks. Their problems go to the log. */
  async configure(): Promise<void> {
    const { show, projects } = this;
    const [store, engine] = [this.resolve(ControlStore), this.resolve(ENGINE)];
    const [strip, limiter] = await Promise.all([
      this.parametersOf('strip'),
      this.parametersOf('limiter'),
    ]);
    store.addResolver(
      systemPoints({
        ...{ format: show.format, layers: store.layers, strip, limiter },
        telemetry: () => engine.telemetry(),
        chains: () => projects.all.flatMap(({ chains }) => chains.map(({ chain }) => chain)),
      }),
    );
    store.set('system/level', show.config.masterLevel);
    store.put(CEILING, { value: show.config.limiterLevel });
    await this.resolve(Plugins).start();
    this.hooks.configLoaded.call(this.info);
  }

  /** Loads the `autoload` projects. Problems go to the log, in the order of the projects. */
  async autoload(): Promise<void> {
    const loads = this.show.config.projects
      .filter(({ autoload }) => autoload)
      .map(({ base }) => this.projects.start(base));
    for (const result of await Promise.allSettled(loads))
      if (result.status === 'rejected') this.log.caught(result.reason);
  }

  async start(): Promise<void> {
    const [{ mode }, registry] = [this.show, this.resolve(PluginRegistry)];
    await this.hooks.hostStart.promise(this.info);
    if (mode === 'run') this.resolve(OpenDocuments).moveAside();
    // Only a plugin that has started has named its ports.
    const started = registry.startingIn(mode);
    const named = registry.startingIn('run').every((found) => started.includes(found));
    if (named && mode !== 'render') this.resolve<HostNetwork>('network').reportUnknownPorts();
  }

  /** tsyringe disposes in no order, so the order is here. */
  async stop(): Promise<void> {
    const scores = this.resolve(ScoreDeck);
    scores.stopPlaying();
    await this.hooks.hostStop.promise(this.info);
    this.resolve(HostMidi).close();
    await this.resolve<HostNetwork>('network').close();
    await scores.stopRecording();
    // An edit that is under way is saved.
    await this.resolve(OpenDocuments).inTurn(async () => undefined);
  }

  /** Sends the state of the inputs and outputs to an engine that has none. */
  replaySystem(): void {
    this.resolve(ControlStore).replay((path) => !path.startsWith('/'));
  }

  private async parametersOf(duty: Duty): Promise<Parameters> {
    const registry = this.resolve(PluginRegistry);
    const { name, plugin } = registry.findDuty(duty);
    return (await registry.load(plugin)).plugin.patches?.[name]?.parameters ?? {};
  }

  private onEngineEvent(event: EngineEvent): void {
    const { log, projects } = this;
    if (event.type === 'log') log.write(event.level, event.problem);
    else if (event.type === 'fault') projects.onFault(event);
    else if (event.type === 'midi') event.messages.forEach((one) => this.hooks.midi.call(one));
    else if (event.type === 'heard') this.signals.onHeard(event);
    else if (event.type === 'retired') projects.onRetired(event.chain);
    else if (event.type === 'refused') this.resolve(Router).onRefused(event.trace, event.problem);
    else if (event.type === 'script')
      this.resolve(Router).fromScript(event.chain, event.address, event.args);
    else {
      log.error(event.problem);
      this.resolve(Faults).report({ kind: 'disk', message: event.problem.message });
    }
  }
}
