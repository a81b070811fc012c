import { formatAtoms, toProblem, UserError } from 'periphon/sdk';
import type { Controls, Hooks, Host, Setting } from 'periphon/sdk';

const STRIP_POINT = /^(input|output)\/\d+\//;

function apply(controls: Controls, { key, value }: Setting): void {
  if (!STRIP_POINT.test(key))
    throw new UserError(
      `"${key}" is no point of an input or an output`,
      'Give lines such as "output/1/eq/1/gain = -3".',
    );
  controls.apply(key, value);
}

/** Sets the points that the config's `Strips` section gives. A reload sets only the lines that changed. */
export function followSettings(hooks: Hooks, { controls, log }: Host): void {
  let before = new Map<string, string>();
  hooks.configLoaded.tap((show) => {
    const lines = new Map(show.settings('Strips').map((line) => [line.key, line]));
    for (const path of before.keys()) {
      const declared = lines.has(path) ? undefined : controls.describe(path);
      if (declared) controls.set(path, declared.default);
    }
    const applied = new Map<string, string>();
    for (const [path, line] of lines) {
      const text = formatAtoms(line.value);
      try {
        if (before.get(path) !== text) apply(controls, line);
        applied.set(path, text);
      } catch (error) {
        log.error({ ...toProblem(error), origin: line.origin });
      }
    }
    before = applied;
  });
}
