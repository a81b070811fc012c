import type { ProjectTable } from './projects.js';
import type { Services } from './services.js';
import { expectNumber, UserError, type Atom, type HostStatus, type Message } from '../sdk/index.js';
import { expectArguments, level, switchedOn } from '../control/arguments.js';
import { sizeOfMessage } from '../control/message-size.js';

/** A handler that has to wait returns a promise; if that rejects, the message counts as dropped. */
export type Outcome = void | Promise<void>;

export type Handler = (message: Message) => Outcome;

export async function together(outcomes: readonly Promise<unknown>[]): Promise<void> {
  await Promise.all(outcomes);
}

/** These only ask, so a score has no use for them. */
export const QUERIES: ReadonlySet<string> = new Set(['/AM/Status', '/AM/Get']);

/** The /AM messages, by address. */
export function systemRoutes(
  { store }: Services,
  projects: ProjectTable,
  status: () => HostStatus,
): Map<string, Handler> {
  const afterLoad = (base: string | undefined, action: () => void, bytes?: number): Outcome => {
    const queue = base === undefined ? undefined : projects.find(base).queue;
    return queue?.loading ? queue.add('load', action, { bytes }) : action();
  };
  const setProject = (base: Atom, leaf: string, value: number | boolean): Outcome => {
    const project = projects.find(String(base));
    return afterLoad(project.entry.base, () =>
      store.set(`${project.requireBuild().spec.base}/${leaf}`, value),
    );
  };
  const remote = (base: Atom): string => {
    const { entry } = projects.find(String(base));
    if (!entry.autoload) return entry.base;
    throw new UserError(
      `${entry.base} is an autoload project, which messages neither load nor unload`,
      'Use the console.',
    );
  };
  /** For a message whose first argument is a point. */
  /** The store knows a source by its number only. */
  const numbered = (path: string): string =>
    path.replace(/(?<=\/source\/)[^/]+/, (name) => {
      const sources = projects.ownerOf(path)?.build?.report.sources;
      return String(sources?.find((source) => source.name === name)?.number ?? name);
    });
  const withPoint = (message: Message, action: (path: string) => void): Outcome => {
    const path = String(message.args[0]);
    return afterLoad(
      projects.ownerOf(path)?.entry.base,
      () => action(numbered(path)),
      sizeOfMessage(message),
    );
  };

  const routes: [
    address: string,
    usage: string,
    handle: (args: readonly Atom[], message: Message) => Outcome,
  ][] = [
    ['Load', '<base>', ([base]) => projects.load(remote(base))],
    ['Unload', '<base>', ([base]) => projects.unload(remote(base))],
    ['Mute', '[0|1]', ([on]) => store.set('system/mute', switchedOn(on))],
    ['Unmute', '[1]', () => store.set('system/mute', false)],
    [
      'Volume',
      '[base] <dB>',
      (args) =>
        args.length === 2
          ? setProject(args[0], 'volume', level(args[1]))
          : store.set('system/level', level(args[0])),
    ],
    ['Project/Mute', '<base> [0|1]', ([base, on]) => setProject(base, 'mute', switchedOn(on))],
    ['Project/Unmute', '<base> [1]', ([base]) => setProject(base, 'mute', false)],
    ['Project/Volume', '<base> <dB>', ([base, db]) => setProject(base, 'volume', level(db))],
    [
      'Project/Config',
      '<base> <file>',
      ([base, file]) => projects.useConfig(String(base), String(file)),
    ],
    ['Reload', '[1]', () => projects.reload()],
    ['Status', '', (_, { address, sender }) => sender.reply?.(address, [JSON.stringify(status())])],
    [
      'Set',
      '<point> <value> [seconds]',
      ([, value, fade = 0], message) =>
        withPoint(message, (point) => store.set(point, value, expectNumber(fade, 'the fade time'))),
    ],
    [
      'Get',
      '<point>',
      (_, message) =>
        withPoint(message, (point) => {
          const { address, sender } = message;
          const value = store.get(point);
          sender.reply?.(address, [point, typeof value === 'boolean' ? Number(value) : value]);
        }),
    ],
  ];
  return new Map(
    routes.map(([address, usage, handle]) => [
      `/AM/${address}`,
      (message) => {
        expectArguments(message.args, usage);
        return handle(message.args, message);
      },
    ]),
  );
}
