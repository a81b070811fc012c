import { inject, injectable, type Token } from '../kernel/container.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { DeviceList, Machine } from '../sdk/index.js';
import { Reloader } from './reload.js';

/** Whoever runs the host also starts the next. */
export const RESTART: Token<Machine['restart']> = Symbol('restart');

@injectable()
export class HostMachine implements Machine {
  private listing: Promise<DeviceList> | undefined;

  constructor(
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(Reloader) private readonly reloader: Reloader,
    @inject(RESTART) readonly restart: Machine['restart'],
  ) {}

  get pending(): readonly string[] {
    return this.reloader.pending;
  }

  /** Those who ask meanwhile share one listing. */
  devices(): Promise<DeviceList> {
    return (this.listing ??= this.list().finally(() => (this.listing = undefined)));
  }

  private async list(): Promise<DeviceList> {
    const { listAllDevices } = await import('../io/device/all.js');
    const { devices, failures, problems } = await listAllDevices(this.registry.packages);
    return { devices, problems: [...failures, ...problems] };
  }
}
