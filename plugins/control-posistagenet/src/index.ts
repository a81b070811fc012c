import {
  belowSource,
  definePlugin,
  expectNumber,
  UserError,
  withControlProject,
} from 'periphon/sdk';
import type { Cancel, Hooks, Host, Message } from 'periphon/sdk';
import { decodePacket, LONGEST_NAME, NAME, POSITION } from './packets.js';
import { readSettings, SECTION, TRACKER_ID } from './settings.js';
import { TRACKER_POINT, Trackers } from './trackers.js';

const METRES = { min: -100_000, max: 100_000 };

function idOf({ args }: Message, usage: string): number {
  if (args.length !== usage.split(' ').length)
    throw new UserError(`it has ${args.length} arguments`, `It takes ${usage}.`);
  return expectNumber(args[0], "the tracker's ID", TRACKER_ID);
}

function install(hooks: Hooks, host: Host): void {
  const { controls, messages, network, projects, show } = host;
  let settings = readSettings({ settings: () => [] });
  const trackers = new Trackers(host, settings);
  hooks.configLoaded.tap(() => trackers.refresh((settings = readSettings(show))));
  hooks.projectLoad.tap(() => trackers.refresh());
  hooks.projectChanged.tap(() => trackers.refresh());
  controls.provide((path) =>
    belowSource(projects, path) === TRACKER_POINT ? { type: 'text', default: '' } : undefined,
  );

  messages.route(NAME, (message) =>
    trackers.name(idOf(message, '<id> <name>'), String(message.args[1]).slice(0, LONGEST_NAME)),
  );
  let subscription: Cancel | undefined;
  messages.route(POSITION, (message) => {
    const id = idOf(message, '<id> <x> <y> <z>');
    const [x, y, z] = ['x', 'y', 'z'].map((axis, i) =>
      expectNumber(message.args[i + 1], axis, METRES),
    );
    // Not before, since a listener costs every write of a show that has no trackers.
    subscription ??= controls.subscribe(
      ({ path }) => path.endsWith(`/${TRACKER_POINT}`) && trackers.refresh(),
    );
    withControlProject(host, message, (project) => trackers.move(project, id, { x, y, z }));
  });

  hooks.hostStart.tap(() => {
    if (!show.has(SECTION)) return undefined;
    const { control } = projects;
    if (control?.state === 'loaded') trackers.strays(control).forEach(host.log.warn);
    return network.listen({
      name: 'psn',
      port: 56565,
      transport: 'udp',
      format: 'bytes',
      group: settings.group,
      decode: decodePacket,
    });
  });
}

export default definePlugin({ name: 'control-posistagenet', contract: 1, hooks: install });
