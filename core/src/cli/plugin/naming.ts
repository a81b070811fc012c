import path from 'node:path';
import { UserError } from '../../sdk/index.js';

export const TEMPLATES = ['gain', 'delay', 'signal', 'transform', 'hooks'] as const;
export type Template = (typeof TEMPLATES)[number];

export interface NewOptions {
  readonly template?: Template;
  readonly name?: string;
}

export interface Names {
  readonly template: Template;
  readonly package: string;
  /** The package's name without its scope and prefixes. */
  readonly plugin: string;
  /** Undefined for a plugin with hooks only. */
  readonly patch?: string;
}

const NPM_NAME = /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*$/;
const PARTS = /^(?:@[^/]+\/)?(?:periphon-)?(?:(panner|transform|control|hooks)-)?(.+)$/;

function nameOfFolder(folder: string): string {
  const tidy = (name: string): string =>
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .replace(/[^\w.-]+/g, '-')
      .replace(/^[-_.]+|-+$/g, '');
  const parent = path.basename(path.dirname(folder));
  return (parent.startsWith('@') ? `@${tidy(parent)}/` : '') + tidy(path.basename(folder));
}

/** What a new package in `folder`, a full path, is called and provides. */
export function namesFor(folder: string, options: NewOptions): Names {
  const name = options.name ?? nameOfFolder(folder);
  const valid = NPM_NAME.test(name) && name === name.toLowerCase() && name.length <= 214;
  const [, kind, plugin] = PARTS.exec(name) ?? [];
  if (!valid || name === 'periphon') {
    throw new UserError(
      `a plugin's package cannot be called "${name || path.basename(folder)}"`,
      'Use lower-case letters, digits and hyphens, as in periphon-panner-foo. --name sets it apart from the folder.',
    );
  }
  const implied = kind === 'transform' ? kind : !kind || kind === 'panner' ? 'gain' : 'hooks';
  const template = options.template ?? implied;
  const family = template === 'transform' ? 'transform' : 'panner';
  const patch = template === 'hooks' ? undefined : `${family}.${plugin}`;
  return { template, package: name, plugin, patch };
}
