import fs from 'node:fs';
import path from 'node:path';
import { Problems } from '../../sdk/problems.js';
import { loadShow } from '../../show/show.js';
import { PluginRegistry } from '../../kernel/registry.js';
import { UserError } from '../../sdk/index.js';

/** The plugins that a show in this folder would find. It need not be a show, or a valid one. */
export function registryFor(given: string): PluginRegistry {
  if (!fs.existsSync(given)) {
    throw new UserError(
      `cannot find the folder "${given}"`,
      "Name a show's folder, or leave it out for the current one.",
    );
  }
  const show = loadShow(given, new Problems());
  return new PluginRegistry(show ?? { folder: path.resolve(given), plugins: [] });
}
