import { watch, type FSWatcher } from 'chokidar';
import path from 'node:path';
import { PluginRegistry } from '../kernel/registry.js';
import type { ShowHost } from './host.js';

const DEPTH = 5;

/** The configs that the show is playing from. */
export const configsOf = ({ show, projects }: ShowHost): string[] => [
  show.config.file,
  ...projects.all.flatMap(({ build }) => build?.config.files ?? []),
];

/** The show's folder, and its configs and plugins wherever they lie. */
export function rootsOf(host: ShowHost): string[] {
  const own = host.resolve(PluginRegistry).packages.filter(({ foundIn }) => foundIn !== 'host');
  return [host.show.config.folder, ...configsOf(host), ...own.map(({ location }) => location)];
}

export function watchFiles(host: ShowHost): FSWatcher {
  return watch(rootsOf(host), {
    ignoreInitial: true,
    depth: DEPTH,
    ignored: (file) =>
      /^(node_modules|\..+)$/.test(path.basename(file)) && !rootsOf(host).includes(file),
  }).on('error', host.log.refused);
}
