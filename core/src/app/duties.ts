import path from 'node:path';
import type { PatchSpec } from '../graph/chain-spec.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { SystemDuties } from '../runtime/system-stages.js';
import type { Atom, Duty } from '../sdk/index.js';
import { headphoneLayout } from './headphones.js';
import type { ShowHost } from './host.js';

/** The patches of the input and output stages. Call it once the first projects have loaded. */
export async function planDuties(host: ShowHost, hrtf?: string): Promise<SystemDuties> {
  const { config, headphones } = host.show;
  const specOf = (duty: Duty, args: readonly Atom[], file = `the ${duty}`): PatchSpec => {
    const { name, plugin } = host.resolve(PluginRegistry).findDuty(duty);
    return { patch: { name, args, origin: { file }, messages: [] }, plugin };
  };
  const sofa = hrtf === undefined ? config.hrtf : path.resolve(hrtf);
  return {
    show: config.folder,
    strip: specOf('strip', []),
    limiter: specOf('limiter', [config.limiterLevel]),
    monitor: headphones
      ? {
          ...specOf('headphones', sofa ? [sofa] : [], '--headphones'),
          layout: await headphoneLayout(host),
        }
      : undefined,
  };
}
