import { CUES } from 'periphon-cues/service';
import { definePlugin, type Hooks, type Host, type ProjectInfo } from 'periphon/sdk';
import { installDecks } from './decks/index.js';
import { installMixer } from './mixer/index.js';
import { routeCommands } from './osc/commands.js';
import { Server } from './osc/server.js';
import { Blobs } from './points/blobs.js';
import { machinePoints } from './points/machine.js';
import { namingOf } from './points/naming.js';
import { Points } from './points/points.js';
import {
  familiesOf,
  isIsolated,
  isOutsideTheMix,
  Strips,
  SYSTEM_FAMILIES,
} from './points/strips.js';
import { readTokens, TOKEN_SECTION } from './points/tokens.js';
import { installTimecode, TIMECODE } from './timecode/index.js';

function install(hooks: Hooks, host: Host): void {
  const cues = host.service(CUES);
  const points = new Points(host);
  const blobs = new Blobs(host.projects);
  const strips = new Strips(host);
  const server = new Server(host, points, blobs);
  routeCommands({ host, points, cues });
  installTimecode(host, installDecks(hooks, host, cues));
  installMixer(hooks, host, cues, points);
  host.controls.provide(machinePoints(host, () => server.subscriptions));

  cues.points.addNaming(namingOf(points));
  cues.points.isolate((path) => isIsolated(host.controls, path));
  cues.points.neverCapture(isOutsideTheMix);

  hooks.configLoaded.tap((show) => {
    const { tokens, problems } = readTokens(show.settings(TOKEN_SECTION));
    problems.forEach((problem) => host.log.error(problem));
    if (problems.length === 0) blobs.use(tokens);
  });
  const known = new Map<string, ProjectInfo>();
  hooks.projectLoad.tap((project) => {
    known.set(project.base, project);
    strips.refresh(familiesOf(project.base));
  });
  hooks.projectChanged.tap((project) => {
    const before = known.get(project.base);
    known.set(project.base, project);
    if (before?.sources !== project.sources || before.auxOutputs !== project.auxOutputs)
      strips.rearrange(familiesOf(project.base));
  });
  hooks.projectUnload.tap(({ base }) => strips.forget(familiesOf(base)));
  hooks.hostStart.tap(() => {
    strips.refresh(SYSTEM_FAMILIES);
    return server.start();
  });
  hooks.hostStop.tap(() => server.stop());
}

export default definePlugin({
  name: 'control-cuestation',
  contract: 1,
  requires: [CUES, TIMECODE],
  commands: { do: async (argv) => (await import('./do-command.js')).doCommand(argv) },
  hooks: install,
});
