import { belowSource, definePlugin, toPolar, UserError, withControlProject } from 'periphon/sdk';
import type { Controls, PointDeclaration, ProjectInfo } from 'periphon/sdk';
import { ALGORITHMS, parseCommand, type ServerCommand } from './commands.js';

const ADDRESS = '/spat/serv';
const ALGORITHM_POINT = 'spatgris/algorithm';
const ALGORITHM: PointDeclaration = { type: 'choice', choices: ALGORITHMS, default: 'cube' };

function apply(controls: Controls, { base, sources }: ProjectInfo, command: ServerCommand): void {
  if (command.source < 1 || command.source > sources.length) {
    throw new UserError(
      `${base} has no source ${command.source}`,
      `It has ${sources.length}. The legacy form, "reset" and "colour" count from 0, the rest from 1.`,
    );
  }
  const source = `${base}/source/${command.source}`;
  const algorithm = `${source}/${ALGORITHM_POINT}`;
  const set = (values: object): void => {
    for (const [point, value] of Object.entries(values)) controls.set(`${source}/${point}`, value);
  };
  if (command.kind === 'move') {
    const { to, spread } = command;
    const onDome = controls.get(algorithm) === 'dome';
    set(onDome ? { ...('x' in to ? toPolar(to) : to), distance: 1, spread } : { ...to, spread });
  } else if (command.kind === 'clear') {
    set({ azimuth: 0, elevation: 0, distance: 1, spread: 0 });
  } else if (command.kind === 'algorithm') {
    controls.set(algorithm, command.algorithm);
    if (command.algorithm === 'dome') set({ distance: 1 });
  }
}

export default definePlugin({
  name: 'control-spatgris',
  contract: 1,
  hooks(hooks, host) {
    const { controls, messages, network } = host;
    controls.provide((path) =>
      belowSource(host.projects, path) === ALGORITHM_POINT ? ALGORITHM : undefined,
    );
    messages.route(ADDRESS, (message) => {
      if (message.address.startsWith(`${ADDRESS}/`)) {
        throw new UserError(`SpatGRIS has the one address ${ADDRESS}`);
      }
      const command = parseCommand(message.args);
      withControlProject(host, message, (project) => apply(controls, project, command));
    });
    hooks.hostStart.tap(() =>
      network.listen({ name: 'spatgris', port: 18032, transport: 'udp', format: 'osc' }),
    );
  },
});
