import fs from 'node:fs';
import path from 'node:path';
import { PluginRegistry } from '../../kernel/registry.js';
import { UserError, type NewSound } from '../../sdk/index.js';
import { writeText } from '../../show/new-files.js';
import { LITTER } from './find-sounds.js';
import { FOR_SOUNDS, type Template } from './templates.js';

/** The template's files and those that plugins add, by their paths in the show. */
export async function filesOf(
  { folder, sources, files }: Template,
  sounds: readonly NewSound[],
  plugins: PluginRegistry,
): Promise<Map<string, string>> {
  const all = new Map(Object.entries(files));
  for (const found of plugins.packages.filter(({ manifest }) => manifest?.scaffold)) {
    const { plugin } = await plugins.load(found);
    for (const [name, text] of Object.entries(plugin.scaffold?.({ sources, sounds }) ?? {})) {
      const file = path.posix.join(folder, name);
      if (all.has(file))
        throw new UserError(`the plugin ${found.name} would write ${file} a second time`);
      all.set(file, text);
    }
  }
  return all;
}

/** Writes a silent show for the console to build on, if the folder holds nothing of the user's. */
export async function startShowIfEmpty(folder: string): Promise<boolean> {
  if (!fs.readdirSync(folder).every((name) => LITTER.test(name))) return false;
  const plugins = new PluginRegistry({ folder: path.resolve(folder), plugins: [] });
  for (const [name, text] of await filesOf(FOR_SOUNDS, [], plugins))
    writeText(path.join(folder, name), text);
  return true;
}
