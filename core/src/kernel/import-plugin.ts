import fs from 'node:fs';
import { CONTRACT, toProblem, UserError, type PatchFactory, type Plugin } from '../sdk/index.js';
import { checkParameters } from '../sdk/parameter-values.js';
import type { PluginPackage } from './discovery.js';
import { importFile, originOfThrow } from './import-file.js';

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** What a console draws of a patch. */
function checkLooks({ panel, bands = [], parameters = {}, parametersFor }: PatchFactory): void {
  if (panel !== undefined && !(typeof panel === 'string' && panel.startsWith('file:')))
    throw new UserError(
      'its `panel` is not the text of a file: URL',
      "Write: panel: new URL('panel.js', import.meta.url).href",
    );
  const ids = bands.flatMap((band) => [band.frequency, ...(Object.values(band) as string[])]);
  for (const id of parametersFor ? [] : ids)
    if (!Object.hasOwn(parameters, id))
      throw new UserError(
        `its \`bands\` name "${id}", which is none of its parameters`,
        'Each band gives the id of its frequency, and may give those of gain, q, type and enabled.',
      );
}

/** The value as a plugin, or a `UserError` that names the package. */
function checkPlugin(value: unknown, label: string): Plugin {
  const refuse = (what: string, fix: string): never => {
    throw new UserError(`the plugin ${label} ${what}`, fix);
  };
  if (!isObject(value)) {
    return refuse(
      'has no default export that is a plugin',
      `It needs: export default { name, contract: ${CONTRACT}, patches }`,
    );
  }
  if (value.contract !== CONTRACT) {
    refuse(
      `declares ${value.contract === undefined ? 'no contract version' : `contract ${String(value.contract)}`}, and this host speaks contract ${CONTRACT}`,
      Number(value.contract) > CONTRACT
        ? 'Upgrade Periphon, or install an older version of the plugin.'
        : `Its default export needs \`contract: ${CONTRACT}\`.`,
    );
  }
  if (typeof value.name !== 'string') refuse('has no name', 'Its default export needs a `name`.');
  if (value.hooks !== undefined && typeof value.hooks !== 'function') {
    refuse('has `hooks` that is not a function', 'Write: hooks(hooks, host) { ... }');
  }
  const isService = (one: unknown): boolean => isObject(one) && typeof one.name === 'string';
  const isProvider = (one: unknown): boolean =>
    isObject(one) && isService(one.service) && typeof one.create === 'function';
  const { requires = [], provides = [] } = value;
  if (!Array.isArray(requires) || !requires.every(isService))
    refuse('has `requires` that is no list of services', "Write: requires: [service('name')]");
  if (!Array.isArray(provides) || !provides.every(isProvider))
    refuse(
      'has `provides` that is no list of providers',
      'Write: provides: [provide(service, create)]',
    );
  for (const [name, factory] of Object.entries(isObject(value.patches) ? value.patches : {})) {
    const known = isObject(factory) && (factory.kind === 'gain' || factory.kind === 'signal');
    if (!known || typeof factory.create !== 'function') {
      refuse(
        `has no factory for "${name}"`,
        'Make it with gainPanner({ create }) or signalBlock({ create }).',
      );
    }
    try {
      checkParameters((factory as PatchFactory).parameters ?? {});
      checkLooks(factory as PatchFactory);
    } catch (error) {
      const { message, fix = '' } = toProblem(error);
      refuse(`declares "${name}" wrongly: ${message}`, fix);
    }
  }
  return value as unknown as Plugin;
}

/** Imports and checks a plugin. A new `revision` reads its code again. */
export async function importPlugin(found: PluginPackage, revision = 0): Promise<Plugin> {
  if (!fs.existsSync(found.entry)) {
    throw new UserError(
      `the plugin ${found.name} cannot be imported: ${found.entry} does not exist`,
      'Check the path, or build or reinstall the package.',
      found.origin,
    );
  }
  let exported: unknown;
  try {
    const fresh = found.foundIn === 'path' || (revision > 0 && found.foundIn === 'show');
    exported = (await importFile(found.entry, fresh ? revision : undefined)).default;
  } catch (error) {
    throw new UserError(
      `the plugin ${found.name} failed while being imported: ${toProblem(error).message.split('\n')[0]}`,
      `Mend or reinstall ${found.location}.`,
      originOfThrow(error, found.location) ?? found.origin,
    );
  }
  // CommonJS compiled from `export default` nests it one level down.
  const nested = isObject(exported) && exported.contract === undefined && exported.default;
  return checkPlugin(nested || exported, found.name);
}
