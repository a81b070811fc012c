import type { Atom, Host, Message, Method } from 'periphon/sdk';
import { expectNumber, parseAtom, UserError } from 'periphon/sdk';

type Outcome = ReturnType<Method['handle']>;

/** Some clients send `-inf` as text. */
function level(atom: Atom): number {
  return expectNumber(typeof atom === 'string' ? parseAtom(atom) : atom, 'the level', {
    min: -Infinity,
  });
}

/** On, unless a 0 follows. */
function switchedOn(atom: Atom | undefined): boolean {
  return atom === undefined || expectNumber(atom, 'the switch') !== 0;
}

function method(
  usage: string,
  handle: (args: readonly Atom[], message: Message) => Outcome,
  more?: Partial<Method>,
): Method {
  return { usage, handle: (message) => handle(message.args, message), ...more };
}

/** The messages below /AM. */
export function methodsFor({ controls, projects, messages, status }: Host): Record<string, Method> {
  const setProject = (given: Atom, leaf: string, value: number | boolean): Outcome => {
    const { base } = projects.require(String(given));
    return projects.afterLoad(base, () => {
      if (controls.describe(`${base}/${leaf}`)) return controls.set(`${base}/${leaf}`, value);
      throw new UserError(
        `the project ${base} is not loaded`,
        `${messages.advice('load', base)} first.`,
      );
    });
  };
  const remote = (given: Atom): string => {
    const { base, autoload } = projects.require(String(given));
    if (!autoload) return base;
    throw new UserError(
      `${base} is an autoload project, which messages neither load nor unload`,
      'Use the console.',
    );
  };
  /** For a message whose first argument is a point. */
  const withPoint = (message: Message, action: (path: string) => void): Outcome => {
    const path = String(message.args[0]);
    return projects.afterLoad(path, () => action(controls.canonical(path)), message);
  };
  const set = (point: string, words: readonly Atom[]): void => {
    // Only a float has a use for a fade time, but any point takes one here.
    if (controls.describe(point)?.type === 'float' || words.length > 2)
      controls.apply(point, words);
    else controls.set(point, words[0], expectNumber(words[1] ?? 0, 'the fade time'));
  };
  const answer = ({ address, sender }: Message, point: string): void => {
    const value = controls.get(point);
    sender.reply?.(address, [point, typeof value === 'boolean' ? Number(value) : value]);
  };
  return {
    Load: method('<base>', ([base]) => projects.load(remote(base)), { does: 'load' }),
    Unload: method('<base>', ([base]) => projects.unload(remote(base))),
    Mute: method('[0|1]', ([on]) => controls.set('system/mute', switchedOn(on))),
    Unmute: method('[1]', () => controls.set('system/mute', false)),
    Volume: method('[base] <dB>', (args) =>
      args.length === 2
        ? setProject(args[0], 'volume', level(args[1]))
        : controls.set('system/level', level(args[0])),
    ),
    'Project/Mute': method('<base> [0|1]', ([base, on]) =>
      setProject(base, 'mute', switchedOn(on)),
    ),
    'Project/Unmute': method('<base> [1]', ([base]) => setProject(base, 'mute', false)),
    'Project/Volume': method('<base> <dB>', ([base, db]) => setProject(base, 'volume', level(db))),
    'Project/Config': method('<base> <file>', ([base, file]) =>
      projects.useConfig(String(base), String(file)),
    ),
    Reload: method('[1]', () => projects.reload(), { does: 'reload' }),
    Status: method(
      '',
      (_, { address, sender }) => sender.reply?.(address, [JSON.stringify(status())]),
      { query: true },
    ),
    Set: method('<point> <value...> [seconds]', ([, ...words], message) =>
      withPoint(message, (point) => set(point, words)),
    ),
    Get: method('<point>', (_, message) => withPoint(message, (point) => answer(message, point)), {
      query: true,
    }),
  };
}
