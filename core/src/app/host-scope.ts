import { Advice } from '../control/advice.js';
import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { ControlStore } from '../control/store.js';
import { Log } from '../io/log.js';
import { createNetwork, type HostNetwork } from '../io/network/network.js';
import { createHostContainer, registerOnce, type Container } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { PluginServices, type HostServices } from '../kernel/plugin-services.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { Engine } from '../runtime/protocol.js';
import { UserError, type HostMode, type Machine, type ShowInfo } from '../sdk/index.js';
import type { ShowConfig } from '../show/model.js';
import { createShowFiles } from '../show/show-files.js';
import { CrashGuard } from './crash-guard.js';
import { DocumentService } from './document-service.js';
import { DocumentThread } from './document-thread.js';
import { Faults } from './faults.js';
import { HostMidi } from './host-midi.js';
import { HostMachine, RESTART } from './machine.js';
import { OpenDocuments } from './open-documents.js';
import { PatchMessages } from './patch-messages.js';
import { PatchPlanner } from './plan-patch.js';
import { Players } from './players.js';
import { Planner } from './plan.js';
import { Plugins } from './plugins.js';
import { ProblemBoard } from './problem-board.js';
import { ProjectRoutes } from './project-routes.js';
import { ProjectService } from './project-service.js';
import { ProjectTable } from './projects.js';
import { InputRecordings } from './recordings.js';
import { Reloader } from './reload.js';
import { Router } from './router.js';
import { ScoreDeck } from './scores.js';
import { HostSignals } from './signals.js';
import { Status } from './status.js';
import { CLOCK, CurrentShow, ENGINE, SCOPE } from './tokens.js';
import { WaveformService } from './waveforms.js';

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
  /** See `CurrentShow`. */
  readonly tolerant?: boolean;
  readonly restart?: Machine['restart'];
}

const refuseRestart = (): Promise<void> =>
  Promise.reject(new UserError('this host cannot restart', 'Only `periphon run` does.'));

/** One of each, made when first needed from what its constructor asks for. */
const SINGLETONS = [
  ...[DocumentThread, OpenDocuments, DocumentService],
  ...[HostHooks, Advice, Faults, ProblemBoard, CrashGuard, Plugins, PatchPlanner, Planner],
  ...[
    ProjectTable,
    Reloader,
    Players,
    ProjectService,
    PatchMessages,
    ProjectRoutes,
    Router,
    ScoreDeck,
    InputRecordings,
    HostMidi,
    HostMachine,
    HostSignals,
    WaveformService,
    Status,
  ],
];

function showInfo(show: CurrentShow): ShowInfo {
  const { folder, inputs, outputs, smoothing } = show.config;
  const named = (section: string): ShowConfig['sections'] =>
    show.config.sections.filter(({ name }) => name.toLowerCase() === section.toLowerCase());
  return {
    folder,
    files: createShowFiles({ show: folder, folders: [] }),
    inputs,
    outputs,
    smoothing,
    settings: (section) => named(section).flatMap(({ settings }) => settings),
    has: (section) => named(section).length > 0,
  };
}

/** What plugins get, each under its name in `Host`. */
function offerServices(
  scope: Container,
  { mode, show, log, clock, portOffset = 0, listen }: HostOptions,
): void {
  const offered: { [Name in keyof HostServices]: () => HostServices[Name] } = {
    mode: () => mode,
    show: () => showInfo(scope.resolve(CurrentShow)),
    clock: () => clock,
    controls: () => scope.resolve(ControlStore),
    messages: () => scope.resolve(Router),
    projects: () => scope.resolve(ProjectService),
    documents: () => scope.resolve(DocumentService),
    scores: () => scope.resolve(ScoreDeck),
    recordings: () => scope.resolve(InputRecordings),
    signals: () => scope.resolve(HostSignals),
    waveforms: () => scope.resolve(WaveformService),
    network: (): HostNetwork =>
      createNetwork({
        config: show.network,
        offset: portOffset,
        enabled: mode === 'run' && listen !== false,
        clock,
        messages: scope.resolve(Router),
        log,
      }),
    midi: () => scope.resolve(HostMidi),
    machine: () => scope.resolve(HostMachine),
    log: () => ({ info: log.info, warn: log.warn, error: log.error }),
    problems: () => scope.resolve(ProblemBoard),
    recentLog: () => () => log.recent,
    status: () => () => scope.resolve(Status).read(),
  };
  for (const [name, make] of Object.entries<() => unknown>(offered))
    registerOnce(scope, name, make);
}

/** The container of one host. */
export function createHostScope(options: HostOptions): Container {
  const { mode, show, log, clock, engine, headphones = false } = options;
  const scope = createHostContainer(show.sampleRate)
    .registerInstance(
      CurrentShow,
      new CurrentShow(show, options.onDisk ?? show, mode, headphones, options.tolerant),
    )
    .registerInstance(Log, log)
    .registerInstance(RESTART, options.restart ?? refuseRestart)
    .registerInstance(CLOCK, clock)
    .registerInstance(ENGINE, engine);
  scope.registerInstance(SCOPE, scope);
  for (const type of SINGLETONS) scope.registerSingleton<unknown>(type);
  // These lie in folders below this one, which know nothing of its tokens.
  registerOnce(scope, PluginRegistry, () => new PluginRegistry(show));
  registerOnce(scope, CommandSender, () => new CommandSender(engine));
  registerOnce(
    scope,
    ControlStore,
    () => new ControlStore(clock, scope.resolve(CommandSender), log.caught),
  );
  registerOnce(
    scope,
    PluginServices,
    () => new PluginServices(scope, scope.resolve(PluginRegistry), scope.resolve(HostHooks)),
  );
  offerServices(scope, options);
  return scope;
}
