import { definePlugin, type Hooks, type Host } from 'periphon/sdk';
import { Desk } from './desk.js';
import { routeCommands } from './osc/commands.js';
import { Server } from './osc/server.js';
import { hasPoints } from './points/points.js';
import { SYSTEM_FAMILIES } from './points/strips.js';
import { readTokens, TOKEN_SECTION } from './points/tokens.js';

function install(hooks: Hooks, host: Host): void {
  const desk = new Desk(host);
  const { library, strips, changes, blobs, mappings } = desk;
  const server = new Server(desk);
  routeCommands(desk);

  hooks.configLoaded.tap((show) => {
    const { tokens, problems } = readTokens(show.settings(TOKEN_SECTION));
    problems.forEach((problem) => host.log.error(problem));
    if (problems.length === 0) blobs.use(tokens);
    for (const project of host.projects.list().filter(hasPoints)) library.load(project);
  });
  hooks.projectLoad.tap((project) => desk.adopt(project));
  hooks.projectChanged.tap((project) => desk.adopt(project));
  hooks.projectUnload.tap((project) => desk.release(project));
  hooks.message.tap((message) => mappings.take(message));
  hooks.hostStart.tap(async () => {
    strips.refresh(SYSTEM_FAMILIES);
    changes.settle(host.controls.written(''));
    await library.start();
    await server.start();
  });
  hooks.hostStop.tap(() => server.stop());
}

export default definePlugin({
  name: 'control-cuestation',
  contract: 1,
  commands: { do: async (argv) => (await import('./do/command.js')).doCommand(argv) },
  hooks: install,
});
