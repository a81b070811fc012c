import type { ShowOptions } from './show.js';

/** Show options for a project whose plugin is one local file, holding these patches and hooks. */
export const withPlugin = (body: string, options: ShowOptions = {}): ShowOptions => ({
  ...options,
  configs: `Plugins = local.js\n${options.configs ?? ''}`,
  files: {
    'local.js': `import { boolean, choice, float, gainPanner, signalBlock } from 'periphon/sdk';
export default { name: 'local', contract: 1, ${body} };`,
    ...options.files,
  },
});
