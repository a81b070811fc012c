import type { Host, Logger, Service } from '../sdk/index.js';
import { didYouMean, UserError } from '../sdk/index.js';
import { registerOnce, type Container } from './container.js';
import type { HostHooks } from './hooks.js';
import type { LoadedPlugin, PluginRegistry } from './registry.js';

/** The host's own services. Each is registered under its name in `Host`. */
const HOST_SERVICES = [
  ...['mode', 'show', 'clock', 'controls', 'messages', 'projects', 'documents', 'signals'],
  ...['scores', 'recordings', 'network', 'midi', 'log', 'problems', 'recentLog', 'status'],
  'waveforms',
  'machine',
] as const;

export type HostServices = Pick<Host, (typeof HOST_SERVICES)[number]>;

const tokenOf = ({ name }: Service): string => `service ${name}`;

/** Starts each plugin once, after the plugins whose services it requires. */
export class PluginServices {
  private readonly started = new Map<string, Promise<void>>();

  /** `scope` holds the host's services, and gains those that plugins provide. */
  constructor(
    private readonly scope: Container,
    private readonly registry: PluginRegistry,
    private readonly hooks: HostHooks,
  ) {}

  /** Rejects with a `UserError` for a service that is missing, or that needs itself. */
  async start(loaded: LoadedPlugin): Promise<void> {
    for (const one of await this.withProviders(loaded, [])) {
      const starting = this.started.get(one.package.location) ?? this.run(one);
      this.started.set(one.package.location, starting);
      await starting;
    }
  }

  /** Providers come first. `route` holds the plugins that led here, each with what it required. */
  private async withProviders(
    loaded: LoadedPlugin,
    route: readonly (readonly [LoadedPlugin, Service])[],
  ): Promise<LoadedPlugin[]> {
    const { name, location, origin } = loaded.package;
    const again = route.findIndex(([{ package: found }]) => found.location === location);
    if (again >= 0) {
      const steps = route
        .slice(again)
        .map(([by, { name }]) => `${by.package.name} requires "${name}"`);
      throw new UserError(
        `services require each other in a circle: ${steps.join(', whose provider ')}, which ${name} provides`,
        'Move what they share into a service of its own, which both require.',
        origin,
      );
    }
    const order: LoadedPlugin[] = [];
    for (const wanted of loaded.plugin.requires ?? []) {
      const { provider, others } = await this.registry.findProvider(wanted.name);
      if (provider)
        order.push(...(await this.withProviders(provider, [...route, [loaded, wanted]])));
      else if (!wanted.optional) {
        throw new UserError(
          `the plugin ${name} requires the service "${wanted.name}", which no plugin provides`,
          `${didYouMean(wanted.name, others)}Install a plugin that provides it, or remove ${name}.`,
          origin,
        );
      }
    }
    return [...new Set([...order, loaded])];
  }

  private async run({ package: found, plugin }: LoadedPlugin): Promise<void> {
    const { provides = [], requires = [] } = plugin;
    const declared = [...requires, ...provides.map(({ service }) => service)];
    const host = hostIn(this.scope, found.name, declared);
    const hooks = this.hooks.forPlugin(found.name, this.scope.resolve<Logger>('log'));
    for (const provider of provides)
      registerOnce(this.scope, tokenOf(provider.service), () => provider.create(hooks, host));
    for (const { service } of provides) host.service(service);
    await plugin.hooks?.(hooks, host);
  }
}

/** The host as one plugin sees it: it reaches only the services that it has declared. */
function hostIn(scope: Container, plugin: string, declared: readonly Service[]): Host {
  const own = Object.fromEntries(HOST_SERVICES.map((name) => [name, scope.resolve(name)]));
  const service = <T>(wanted: Service<T>): T => {
    if (!declared.some(({ name }) => name === wanted.name)) {
      throw new UserError(
        `the plugin ${plugin} uses the service "${wanted.name}" without requiring it`,
        'List it under `requires` in its default export.',
      );
    }
    const token = tokenOf(wanted);
    return scope.isRegistered(token, true) ? scope.resolve<T>(token) : (undefined as T);
  };
  return { ...(own as HostServices), service };
}
