import { watch } from 'chokidar';
import path from 'node:path';
import { PluginRegistry } from '../kernel/registry.js';
import type { Cancel } from '../sdk/index.js';
import type { ShowHost } from './host.js';
import { Reloader } from './reload.js';

/** Editors and compilers write in several steps. */
const QUIET_MS = 150;
const DEPTH = 5;
/** Not every .txt: scores and logs change while a show runs. */
const WATCHED = /(config\.txt|\.(ya?ml|json|[mc]?[jt]s|wasm|xml|asd|ambdec|csv|so|dylib|dll))$/i;

/** Reloads the show when a config or a plugin's code changes. */
export async function watchShow(host: ShowHost): Promise<Cancel> {
  const { show, log, projects } = host;
  const [registry, reloader] = [host.resolve(PluginRegistry), host.resolve(Reloader)];
  const configs = (): string[] => [
    show.config.file,
    ...projects.all.flatMap(({ build }) => build?.config.files ?? []),
  ];
  const roots = (): string[] => [
    show.config.folder,
    ...configs(),
    ...registry.packages
      .filter(({ foundIn }) => foundIn !== 'host')
      .map(({ location }) => location),
  ];
  const watcher = watch(roots(), {
    ignoreInitial: true,
    depth: DEPTH,
    ignored: (file) => /^(node_modules|\..+)$/.test(path.basename(file)) && !roots().includes(file),
  });
  let timer: NodeJS.Timeout | undefined;
  const reload = async (file: string): Promise<void> => {
    log.info(`${path.relative(show.config.folder, file)} has changed`);
    await reloader.request(true).catch((error: unknown) => {
      log.caught(error);
      log.info('what could not be reloaded plays on as it was');
    });
    watcher.add(roots());
  };
  watcher.on('all', (_event, file) => {
    if (!WATCHED.test(file) && !configs().includes(file)) return;
    clearTimeout(timer);
    timer = setTimeout(() => void reload(file), QUIET_MS);
  });
  watcher.on('error', log.refused);
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => {
    clearTimeout(timer);
    void watcher.close();
  };
}
