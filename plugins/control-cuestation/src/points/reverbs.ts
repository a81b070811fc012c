import type { ProjectInfo } from 'periphon/sdk';

const VRAS = /^~\/vras\/(\d+)\/(reverb|mix)\/(\w+)(?:\/1)?$/;

/** VRAS unit `number` is that one among the stock reverbs on a project's mixes. Paths are below its base. */
export function reverbOf(
  { inserts }: ProjectInfo,
  number: number,
): { readonly reverb: string; readonly mix: string } | undefined {
  const reverbs = inserts.filter(({ name, path }) => name === 'reverb' && path.startsWith('mix/'));
  const reverb = reverbs.at(number - 1)?.path;
  return reverb === undefined ? undefined : { reverb, mix: reverb.replace(/\/insert\/\d+$/, '') };
}

/** Turns a VRAS unit's path into that of its reverb's or its mix's own point. Any other stays as it is. */
export function throughVras(project: ProjectInfo, path: string): string {
  const [, unit, owner, leaf] = VRAS.exec(path) ?? [];
  const found = leaf ? reverbOf(project, Number(unit)) : undefined;
  return found ? `~/${owner === 'mix' ? found.mix : found.reverb}/${leaf}` : path;
}
