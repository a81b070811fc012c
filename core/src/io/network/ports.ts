import { didYouMean, UserError } from '../../sdk/index.js';
import type { Origin, Problem, Setting } from '../../sdk/index.js';

const LAST_PORT = 65_535;

const keyOf = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

/** The config's `Ports` section and the port offset. */
export class PortTable {
  /** What plugins have asked for, by key. Nothing else tells the host which ports exist. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly settings: readonly Setting[],
    private readonly offset: number,
  ) {}

  /** Undefined for a port that is turned off. */
  resolve(name: string, fallback: number): number | undefined {
    this.names.set(keyOf(name), name);
    const chosen = this.settingFor(name)?.value[0] ?? fallback;
    if (typeof chosen !== 'number') return undefined;
    const port = chosen + this.offset;
    if (port >= 1 && port <= LAST_PORT) return port;
    throw new UserError(
      `the port offset moves ${name} to ${port}`,
      `Ports run from 1 to ${LAST_PORT}; give another --port-offset.`,
    );
  }

  originOf(name: string): Origin | undefined {
    return this.settingFor(name)?.origin;
  }

  /** The lines that name no port that has been asked for. */
  unknown(): Problem[] {
    const names = [...this.names.values()].sort();
    return this.settings
      .filter(({ key }) => !this.names.has(keyOf(key)))
      .map(({ key, origin }) => ({
        message: `there is no port called "${key}"`,
        fix: `${didYouMean(key, names)}The ports are ${names.join(', ')}.`,
        origin,
      }));
  }

  private settingFor(name: string): Setting | undefined {
    return this.settings.findLast(({ key }) => keyOf(key) === keyOf(name));
  }
}
