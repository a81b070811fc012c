import {
  sourceSpecs,
  type ChainReport,
  type ChainSpec,
  type PatchReport,
  type SourceSpec,
} from '../graph/chain-spec.js';
import { insertsOf, lineOf, mixId, sourceId } from '../graph/slots.js';
import { eachInSlices, giveWay } from '../sdk/slices.js';

/**
 * Where one chain keeps each node. Builds number their nodes differently, and a chain that is
 * ringing out must still follow its faders, so commands find their way by id.
 */
export class ChainIndex {
  /** By the id of a source or a mix, its bank among the positions. A source's other banks are the same. */
  readonly places = new Map<string, number>();
  readonly mixes: ReadonlyMap<string, number>;
  private readonly patches: ReadonlyMap<string, { index: number; report: PatchReport }>;
  /** The sources that a side-chain listens to. */
  private readonly keys: ReadonlySet<string>;
  private readonly specs = new Map<string, SourceSpec | undefined>();

  private constructor(
    readonly chain: number,
    spec: ChainSpec,
    { sources, patches }: ChainReport,
  ) {
    spec.mixes.forEach(({ name }, m) => this.places.set(mixId(name), sources.length + m));
    const inserts = insertsOf({
      ...spec,
      sources: spec.sources.concat(spec.seats.flatMap((one) => one ?? [])),
    });
    this.keys = new Set(
      inserts.flatMap(({ sidechain }) => (sidechain ? `${sidechain.kind}/${sidechain.name}` : [])),
    );
    this.mixes = new Map(spec.mixes.map(({ name }, m) => [name, m]));
    this.patches = new Map(patches.map((report, index) => [report.id, { index, report }]));
  }

  static async of(chain: number, spec: ChainSpec, report: ChainReport): Promise<ChainIndex> {
    await giveWay();
    const index = new ChainIndex(chain, spec, report);
    const specs = sourceSpecs(spec, report.sources.length);
    await eachInSlices(
      report.sources,
      ({ name, vacant }, s) => vacant || index.seat(s, name, specs[s]),
    );
    return index;
  }

  seat(index: number, name: string, spec: SourceSpec | undefined): void {
    this.places.set(sourceId(name), index);
    this.specs.set(sourceId(name), spec);
  }

  vacate(name: string): void {
    this.places.delete(sourceId(name));
    this.specs.delete(sourceId(name));
  }

  /** Whether anything hears the source ahead of its level. */
  isProcessed(source: string): boolean {
    return this.keys.has(source) || (this.specs.get(source)?.inserts.length ?? 0) > 0;
  }

  isPreSend(source: string, mix: string): boolean {
    return this.specs.get(source)?.sends.some((send) => send.pre && send.mix === mix) ?? false;
  }

  /** The same node, unless it runs another line here. */
  patch(wanted: PatchReport): { index: number; report: PatchReport } | undefined {
    const found = this.patches.get(wanted.id);
    return found && lineOf(found.report) === lineOf(wanted) ? found : undefined;
  }
}
