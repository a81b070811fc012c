import {
  belowSource,
  chosenSetting,
  definePlugin,
  UserError,
  withControlProject,
} from 'periphon/sdk';
import type { Controls, PointDeclaration, ProjectInfo } from 'periphon/sdk';
import { ALGORITHMS, parseCommand, type Move, type ServerCommand } from './commands.js';

const ADDRESS = '/spat/serv';
const ALGORITHM_POINT = 'spatgris/algorithm';
/** `auto` stands until the config or an `alg` message says. */
const ALGORITHM: PointDeclaration = {
  type: 'choice',
  choices: [...ALGORITHMS, 'auto'],
  default: 'auto',
};
/** A mute of its own, so that the operator's is left alone. */
const CLEARED = 'cleared';
const POSITION = /\/source\/\d+\/(azimuth|elevation|distance|x|y|z|coord)$/;

function place(controls: Controls, source: string, move: Move, mode: string | undefined): void {
  const said = controls.get(`${source}/${ALGORITHM_POINT}`);
  const isDome = (said === 'auto' ? (mode ?? (move.isLegacy && 'dome')) : said) === 'dome';
  const [across, up] = move.spans;
  for (const [point, value] of Object.entries({
    ...(isDome ? move.dome : move.cube),
    spread: across,
  })) {
    controls.set(`${source}/${point}`, value);
  }
  // Equal spans leave it following, so that another sender's spread is still round.
  controls.set(`${source}/spread/vertical`, up === across ? -1 : up);
}

function apply(
  controls: Controls,
  { base, sources }: ProjectInfo,
  command: ServerCommand,
  mode: string | undefined,
): void {
  if (command.source < 1 || command.source > sources.length) {
    throw new UserError(
      `${base} has no source ${command.source}`,
      `It has ${sources.length}. The legacy form, "reset" and "colour" count from 0, the rest from 1.`,
    );
  }
  const source = `${base}/source/${command.source}`;
  if (command.kind === 'move') {
    place(controls, source, command, mode);
  } else if (command.kind === 'clear') {
    controls.set(`${source}/${CLEARED}`, true);
  } else if (command.kind === 'algorithm') {
    controls.set(`${source}/${ALGORITHM_POINT}`, command.algorithm);
    // Moving a cleared source would bring it back.
    const isHeard = !controls.get(`${source}/${CLEARED}`);
    if (command.algorithm === 'dome' && isHeard) controls.set(`${source}/distance`, 1);
  }
}

export default definePlugin({
  name: 'control-spatgris',
  contract: 1,
  hooks(hooks, host) {
    const { controls, messages, network } = host;
    let mode: string | undefined;
    hooks.configLoaded.tap(
      () => void (mode = chosenSetting(host.show, 'SpatGRIS', 'Mode', ALGORITHMS)),
    );
    controls.provide((path) =>
      belowSource(host.projects, path) === ALGORITHM_POINT ? ALGORITHM : undefined,
    );
    controls.addToStrips(CLEARED, 'mute');
    // A position from anyone brings a cleared source back, or a cue could be silent for no clear reason.
    controls.subscribe(({ path }) => {
      if (!POSITION.test(path)) return;
      const cleared = path.slice(0, path.lastIndexOf('/') + 1) + CLEARED;
      if (controls.get(cleared)) controls.set(cleared, false);
    });
    messages.route(ADDRESS, (message) => {
      if (message.address.startsWith(`${ADDRESS}/`)) {
        throw new UserError(`SpatGRIS has the one address ${ADDRESS}`);
      }
      const command = parseCommand(message.args);
      withControlProject(host, message, (project) => apply(controls, project, command, mode));
    });
    hooks.hostStart.tap(() =>
      network.listen({ name: 'spatgris', port: 18032, transport: 'udp', format: 'osc' }),
    );
  },
});
