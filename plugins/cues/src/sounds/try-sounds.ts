import { eachInSlices, type Projects } from 'periphon/sdk';
import { stepsOf } from '../book/schedule.js';
import type { Book, Sound } from '../service/index.js';
import { identityOf } from './names.js';
import { describe, TRUSTED } from './standby.js';

/** Whether each of an edit's sounds can be played, or is one that the book had `before` it. */
export async function arePlayable(
  sounds: readonly Sound[],
  before: Book | undefined,
  projects: Projects,
): Promise<boolean> {
  if (sounds.length === 0) return true;
  const fresh = new Map<string, Sound>();
  await eachInSlices(sounds, (sound) => fresh.set(identityOf(sound), sound));
  await eachInSlices(before ? stepsOf(before) : [], (step) => {
    if (step.kind === 'file') fresh.delete(identityOf(step.sound));
  });
  try {
    for (const sound of fresh.values())
      await projects.inspectSource(sound.project, describe(sound, `${sound.name}~`), TRUSTED);
    return true;
  } catch {
    return false;
  }
}
