import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, TestRunner, type TestContext } from 'vitest';
import { NEEDS, skipNote, type Need } from './needs-table.js';

/** Third-party configs and layouts, whose licences keep them out of the repository. */
export const SAMPLES =
  process.env.PERIPHON_SAMPLES ?? fileURLToPath(new URL('../../../shared', import.meta.url));

/** Measured at 44.1 kHz. */
export const KEMAR =
  process.env.PERIPHON_KEMAR ?? '/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa';

const onPath = (program: string) =>
  (process.env.PATH ?? '')
    .split(path.delimiter)
    .some((folder) =>
      [program, `${program}.exe`].some((name) => fs.existsSync(path.join(folder, name))),
    );

function builtNaudiodon() {
  const addon = '../../node_modules/naudiodon/build/Release/naudiodon.node';
  return fs.existsSync(new URL(addon, import.meta.url));
}

/** What is not simply the program of that name. */
const PROBES: Partial<Record<Need, () => boolean>> = {
  chromium: () => Boolean(process.env.CHROMIUM) || ['chromium', 'chromium-browser'].some(onPath),
  jack: () => ['jackd', 'jack_rec'].every(onPath),
  kemar: () => fs.existsSync(KEMAR),
  libltc: () => onPath('gcc') && fs.existsSync('/usr/include/ltc.h'),
  linux: () => process.platform === 'linux',
  naudiodon: builtNaudiodon,
  samples: () => fs.existsSync(path.join(SAMPLES, 'samples')),
};

const has = (need: Need) => PROBES[need]?.() ?? onPath(need);

/**
 * Skips the running test, or each test of the suite that is being declared, unless the machine has
 * all these. With PERIPHON_NO_SKIPS set, the test fails instead.
 */
export function needs(...wanted: Need[]) {
  const check = ({ skip }: Pick<TestContext, 'skip'>) => {
    const missing = wanted.filter((need) => !has(need));
    if (missing.length === 0) return;
    if (!process.env.PERIPHON_NO_SKIPS) skip(skipNote(missing));
    throw new Error(missing.map((need) => `${need} is missing: ${NEEDS[need]}`).join('\n'));
  };
  const running = TestRunner.getCurrentTest();
  if (running) check(running.context);
  else beforeEach(check);
}
