import type { PluginPackage } from '../../kernel/discovery.js';
import { toProblem, UserError, type Driver, type Problem } from '../../sdk/index.js';
import { claimsOf, importOnce } from '../plugin-set.js';
import { NO_DEVICE, timer } from './timer.js';

/** Plain data, from which another process can load a driver. The timer needs no plugin. */
export interface DriverRef {
  readonly name: string;
  readonly plugin?: PluginPackage;
  /** Whether the user asked for it by name. */
  readonly named?: boolean;
}

export interface InstalledDrivers {
  readonly all: readonly DriverRef[];
  /** The one whose devices need no prefix. */
  readonly preferred?: DriverRef;
  /** Plugins that could not be asked for their drivers. */
  readonly problems: readonly Problem[];
}

/** Imports only the packages that have no manifest. Of two drivers with one name, the first wins. */
export async function findDrivers(packages: readonly PluginPackage[]): Promise<InstalledDrivers> {
  const all: DriverRef[] = [];
  const problems: Problem[] = [];
  for (const plugin of packages) {
    try {
      const names =
        claimsOf(plugin, 'drivers') ?? Object.keys((await importOnce(plugin, 0)).drivers ?? {});
      const isFree = (name: string): boolean =>
        name !== NO_DEVICE && !all.some((other) => other.name === name);
      all.push(...names.filter(isFree).map((name) => ({ name, plugin })));
    } catch (error) {
      problems.push(toProblem(error));
    }
  }
  const preferred = all.find(({ name, plugin }) => plugin?.manifest?.defaultDriver === name);
  return { all, preferred, problems };
}

export async function loadDriver({ name, plugin }: DriverRef): Promise<Driver> {
  if (!plugin) return timer;
  const driver = (await importOnce(plugin, 0)).drivers?.[name];
  if (typeof driver?.list === 'function' && typeof driver.open === 'function') return driver;
  throw new UserError(
    `the plugin ${plugin.name} should provide the driver "${name}", but exports no such driver`,
    `Write: drivers: { ${name}: { list(), open(options, buffers) } }`,
    plugin.origin,
  );
}

/** The driver that `mine` or `mine:device` names, and the part after the colon. */
export function splitName(
  { all }: InstalledDrivers,
  asked: string,
): { driver: DriverRef; device?: string } | undefined {
  const [prefix, ...rest] = asked.split(':');
  const driver = all.find(({ name }) => name === prefix);
  return driver && { driver, device: rest.length > 0 ? rest.join(':') : undefined };
}

/** What `--device` takes for one of a driver's devices. */
export function fullName(drivers: InstalledDrivers, driver: DriverRef, device: string): string {
  const isClear = driver === drivers.preferred && !splitName(drivers, device);
  return isClear ? device : `${driver.name}:${device}`;
}
