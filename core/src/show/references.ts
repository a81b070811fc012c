import { foldName } from '../sdk/index.js';
import type { InsertConfig, MixConfig, ProjectConfig, RigConfig, SourceConfig } from './model.js';

type Named = Pick<ProjectConfig, 'sources' | 'mixes'>;

/**
 * Spells each source and mix that a route, send or side-chain names as it is declared, so that the
 * graph can compare names as they are. One that fits nothing stays, for the routing check to name.
 */
export class References {
  private readonly declared: Record<'source' | 'mix', Map<string, string>>;

  constructor({ sources, mixes }: Named) {
    const spellings = (all: readonly MixConfig[]): Map<string, string> =>
      new Map(all.map(({ name }) => [foldName(name), name]));
    this.declared = { source: spellings(sources), mix: spellings(mixes) };
  }

  inMix<T extends MixConfig>(one: T): T {
    const to = one.to.map((where) =>
      where.bus === 'mix' ? { ...where, name: this.spelt('mix', where.name) } : where,
    );
    return { ...this.inInserts(one), to };
  }

  inSource(source: SourceConfig): SourceConfig {
    const sends = source.sends.map((send) => ({ ...send, mix: this.spelt('mix', send.mix) }));
    return { ...this.inMix(source), sends };
  }

  inRig({ project, panner, aux, ...rest }: RigConfig): RigConfig {
    return {
      ...rest,
      project: this.inInserts(project),
      panner: panner && this.inInserts(panner),
      aux: aux && this.inInserts(aux),
    };
  }

  private inInserts<T extends { readonly inserts: readonly InsertConfig[] }>(one: T): T {
    const inserts = one.inserts.map((insert) => {
      const { sidechain: key } = insert;
      return key
        ? { ...insert, sidechain: { ...key, name: this.spelt(key.kind, key.name) } }
        : insert;
    });
    return { ...one, inserts };
  }

  private spelt(kind: 'source' | 'mix', name: string): string {
    return this.declared[kind].get(foldName(name)) ?? name;
  }
}
