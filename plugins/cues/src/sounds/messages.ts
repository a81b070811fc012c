import { toProblem, type Host, type Message } from 'periphon/sdk';
import { sourcesNamed } from '../points/sources.js';
import { answersTo } from './names.js';
import type { Sounds } from './sounds.js';

const TO_A_NAME = /^(\/.*?)\/source\/(?!\d+\/)([^/]+)(\/.+)$/;

/**
 * Takes a message for a sound's name to all that play under it, and returns false for any other. The
 * source that has that very name may only be waiting for its cue, while `rain~2` is the one heard.
 */
export function sendToSounds(
  { messages, projects }: Pick<Host, 'messages' | 'projects'>,
  sounds: Sounds,
  message: Message,
  ifSilent: 'drop' | 'ignore',
): boolean {
  const [, base, name, rest] = TO_A_NAME.exec(message.address) ?? [];
  if (!name || !sounds.knows(base, name)) return false;
  const deliver = (): void => {
    try {
      const project = projects.get(base);
      const sources = (project && sourcesNamed(project, name, sounds)) ?? [];
      if (sources.length === 0 && ifSilent === 'drop')
        messages.drop(message, `no sound "${name}" is playing`);
      for (const source of sources) messages.send({ ...message, address: source + rest });
    } catch (error) {
      messages.drop(message, toProblem(error).message);
    }
  };
  sounds.afterLate((sound) => answersTo(sound, base, name), deliver);
  return true;
}
