import { toProblem, type Hooks, type Host, type Message } from 'periphon/sdk';
import { sourcesNamed } from '../points/sources.js';
import { answersTo } from './names.js';
import type { Sounds } from './sounds.js';

const TO_A_NAME = /^(\/.*?)\/source\/(?!\d+\/)([^/]+)(\/.+)$/;

/**
 * Takes a message for a sound's name to all that play under it, as a step would. The source that has
 * that very name may only be waiting for its cue, while `rain~2` is the one that is heard.
 */
export function routeToSounds(
  hooks: Hooks,
  { messages, projects }: Pick<Host, 'messages' | 'projects'>,
  sounds: Sounds,
): void {
  const deliver = (message: Message, base: string, name: string, rest: string): void => {
    try {
      const project = projects.get(base);
      const sources = (project && sourcesNamed(project, name, sounds)) ?? [];
      if (sources.length === 0) messages.drop(message, `no sound "${name}" is playing`);
      for (const source of sources) messages.send({ ...message, address: source + rest });
    } catch (error) {
      messages.drop(message, toProblem(error).message);
    }
  };
  hooks.message.tap((message) => {
    const [, base, name, rest] = TO_A_NAME.exec(message.address) ?? [];
    if (!name || !sounds.knows(base, name)) return false;
    sounds.afterLate(
      (sound) => answersTo(sound, base, name),
      () => deliver(message, base, name, rest),
    );
    return true;
  });
}
