import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError, type Cancel } from '../sdk/index.js';
import type { ShowHost } from './host.js';

/** A host that was told to stop just now is still fading out. */
const CLAIM_TRIES = 8;
const CLAIM_WAIT_MS = 250;

/** The same for every name of a file, through links and letter case. */
function identity(file: string | undefined): string | undefined {
  if (file === undefined || !fs.existsSync(file)) return undefined;
  const { dev, ino } = fs.statSync(file, { bigint: true });
  return `${dev}:${ino}`;
}

/** A slip on the command line must not replace a file that is being played. */
export function refuseToReplace(
  target: string | undefined,
  { show, projects }: ShowHost,
  alsoRead: readonly (string | undefined)[],
): void {
  const replaced = identity(target);
  if (replaced === undefined) return;
  const builds = projects.all.flatMap(({ build }) => build ?? []);
  const sounds = builds
    .flatMap(({ spec }) => spec.sources)
    .flatMap(({ sound }) => (sound.kind === 'file' ? [sound.path] : []));
  const configs = [show.config.file, ...builds.flatMap(({ config }) => config.files)];
  if ([...alsoRead, ...sounds, ...configs].some((file) => identity(file) === replaced))
    throw new UserError(`writing ${target} would replace a file in use`, 'Choose another name.');
}

/** Keeps other hosts from writing a file until the function that it gives is called. */
export async function claimOutput(file: string): Promise<Cancel> {
  const { claimFile } = await import('../io/claim.js');
  for (let tries = 1; ; tries++) {
    const claim = await claimFile(file);
    if ('release' in claim) return claim.release;
    if (tries === CLAIM_TRIES)
      throw new UserError(`${claim.holder} is writing ${file}`, 'Stop it, or name another file.');
    await sleep(CLAIM_WAIT_MS);
  }
}

/** Other programs go by the extension, so a WAV file under another would not open. */
export function expectWavName(file: string): void {
  if (/^(\.(wave?|rf64|bwf))?$/i.test(path.extname(file))) return;
  throw new UserError(`${file} would hold WAV sound`, 'Give it a name that ends in .wav.');
}
