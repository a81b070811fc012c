import { Group, StripLane } from '../engine/commands.js';
import {
  sourceSpecs,
  type ChainReport,
  type ChainSpec,
  type PatchReport,
  type SourceSpec,
} from '../graph/chain-spec.js';
import { isAlike } from '../graph/compare.js';
import { auxStripId, mixId, ownPannerId, sourceId } from '../graph/slots.js';
import { USUAL_WIDTH } from '../graph/image.js';
import { boolean, float, foldName } from '../sdk/index.js';
import { eachInSlices, giveWay } from '../sdk/slices.js';
import type { MixConfig } from '../show/model.js';
import type { ChainIndex } from './chain-index.js';
import { EARLY_TAP, inputIn, listenBusIn, SEND } from './desk-points.js';
import {
  checkFollower,
  insertPoint,
  parameterPoint,
  patchPoint,
  sourceParameterPoint,
} from './patch-points.js';
import type { Point } from './point.js';
import { bankIn, routesIn, type ProjectContext } from './project-context.js';
import { placeInserts, splitInsertPath, type PlacedInsert } from './project-inserts.js';
import { SourcePosition } from './source-position.js';
import {
  decibels,
  indexIn,
  lanePoint,
  MeterReader,
  stripPoint,
  type Bank,
} from './strip-points.js';
import { transportPoint } from './transport-points.js';
import { Transport } from './transport.js';

export interface MixControls {
  readonly name: string;
  readonly index: number;
  /** Its points' paths start with this. */
  readonly prefix: string;
  readonly position: SourcePosition;
  readonly config: MixConfig | undefined;
}

export interface SourceControls extends MixControls {
  readonly transport: Transport;
  /** A script's source has none. */
  readonly config: SourceSpec | undefined;
}

const SEND_SLOPE = float({ min: -24, max: 24, default: 0, unit: 'dB' });
const WIDTH = float({ min: 0, max: 360, default: USUAL_WIDTH, unit: '°' });

/** Who has points in one build. */
export interface Roster {
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  /** By name. */
  readonly sources: Map<string, SourceControls>;
  readonly mixes: ReadonlyMap<string, MixControls>;
  readonly inserts: readonly PlacedInsert[];
  /** The indices of the sources that are just as they were in the build before. */
  readonly kept: ReadonlySet<number>;
}

/** The control points of a project, for as long as it is loaded. It has none until it follows a build. */
export class ProjectPoints {
  sources: Roster['sources'] = new Map();
  mixes: Roster['mixes'] = new Map();
  inserts: Roster['inserts'] = [];
  /** By path, and for one with a name also by the path that has it. */
  private readonly insertsByPath = new Map<string, PlacedInsert>();
  /** The sources' names by their folded forms, made when first needed. */
  private folded?: { report: ChainReport; names: Map<string, string | undefined> };
  private readonly meters: Readonly<Record<'source' | 'aux' | 'mix', MeterReader>>;

  constructor(readonly context: ProjectContext) {
    this.meters = {
      source: new MeterReader(() => context.telemetry()?.sourceMeters),
      aux: new MeterReader(() => context.telemetry()?.auxMeters),
      mix: new MeterReader(() => context.telemetry()?.mixMeters),
    };
  }

  get spec(): ChainSpec {
    return this.context.spec;
  }

  get report(): ChainReport {
    return this.context.report;
  }

  /** For a build that is to come. This changes nothing, and is done in slices. */
  async rosterFor(spec: ChainSpec, report: ChainReport): Promise<Roster> {
    const specs = sourceSpecs(spec, report.sources.length);
    const [sources, kept] = [new Map<string, SourceControls>(), new Set<number>()];
    await eachInSlices(report.sources, ({ name, vacant }, s) => {
      if (vacant) return;
      const before = this.sources.get(name);
      const stays = before?.index === s && isAlike(before.config, specs[s]);
      sources.set(name, stays ? before : this.controlsFor(s, name, specs[s]));
      if (stays) kept.add(s);
    });
    const mixes = new Map<string, MixControls>();
    await eachInSlices(spec.mixes, (config, index) => {
      const { name } = config;
      const [prefix, place] = [`${spec.base}/mix/${name}/`, report.sources.length + index];
      const position = new SourcePosition(this.context, mixId(name), place, prefix);
      mixes.set(name, { name, index, prefix, position, config });
    });
    await giveWay();
    return { spec, report, sources, mixes, inserts: placeInserts(spec, report), kept };
  }

  /** Turns them to a new build. */
  follow(context: ProjectContext, { sources, mixes, inserts }: Roster): void {
    Object.assign(this.context, context);
    [this.sources, this.mixes, this.inserts] = [sources, mixes, inserts];
    for (const meters of Object.values(this.meters)) meters.reset();
    this.insertsByPath.clear();
    for (const insert of this.inserts) {
      const { path, slot } = insert;
      if (slot.name !== undefined)
        this.insertsByPath.set(
          path.replace(/\d+$/, () => slot.name ?? ''),
          insert,
        );
    }
    for (const insert of this.inserts) this.insertsByPath.set(insert.path, insert);
  }

  seat(index: number, name: string, config: SourceSpec | undefined): SourceControls {
    const controls = this.controlsFor(index, name, config);
    this.sources.set(name, controls);
    return controls;
  }

  /** `which` is a number or a name. */
  findSource(which: string): SourceControls | undefined {
    const { sources } = this.context.report;
    const index = indexIn(which, sources.length);
    if (index === undefined) return this.sources.get(which) ?? this.findTyped(which);
    if (!sources[index].vacant) return this.sources.get(sources[index].name);
    // An empty seat among the sources takes messages as they do, so that a client may go through
    // them all. No chain knows its name, so nothing is heard.
    const isAmong = sources.findLastIndex(({ vacant }) => !vacant) > index;
    return isAmong ? this.controlsFor(index, '', undefined) : this.sources.get(which);
  }

  /** The panner that a source has in place of the project's. */
  ownPanner(source: string): PatchReport | undefined {
    if (!this.sources.get(source)?.config?.panner) return undefined;
    return this.report.patches.find(({ id }) => id === ownPannerId(source));
  }

  /** Paths are what follows the base and its slash. This one gets numbers in place of names. */
  canonical(path: string): string {
    if (this.inserts.length === 0 && !/^source\/(?!\d+\/)/.test(path)) return path;
    const numbered = path.replace(/(?<=^source\/)[^/]+/, (which) =>
      String((this.findSource(which)?.index ?? NaN) + 1 || which),
    );
    const found = this.findInsert(numbered);
    return found ? `${found.insert.path}/${found.leaf}` : numbered;
  }

  /** For a path whose source is given by number. */
  findInsert(path: string): { insert: PlacedInsert; leaf: string } | undefined {
    const parts = this.inserts.length > 0 ? splitInsertPath(path) : undefined;
    const insert = parts && this.insertsByPath.get(`${parts.owner}/insert/${parts.which}`);
    return parts && insert && { insert, leaf: parts.leaf };
  }

  /** For a canonical path. */
  resolve(path: string): Point | undefined {
    const point = this.find(path);
    return (
      point && {
        ...point,
        checkModulator: (modulator) => checkFollower(this.context.report.patches, modulator),
      }
    );
  }

  /** A name in another letter case or Unicode form, unless it fits several. */
  private findTyped(name: string): SourceControls | undefined {
    const { report } = this.context;
    if (this.folded?.report !== report) {
      const names = new Map<string, string | undefined>();
      for (const one of report.sources)
        if (!one.vacant)
          names.set(foldName(one.name), names.has(foldName(one.name)) ? undefined : one.name);
      this.folded = { report, names };
    }
    const found = this.folded.names.get(foldName(name));
    return found === undefined ? undefined : this.sources.get(found);
  }

  private controlsFor(index: number, name: string, config: SourceSpec | undefined): SourceControls {
    const { context } = this;
    const prefix = `${context.spec.base}/source/${index + 1}/`;
    const position = new SourcePosition(context, sourceId(name), index, prefix);
    return {
      name,
      index,
      prefix,
      position,
      transport: new Transport(context, sourceId(name), prefix, config),
      config,
    };
  }

  private find(path: string): Point | undefined {
    const { context } = this;
    const master = bankIn(context, Group.master, () => 0);
    if (path === 'volume') return lanePoint(master, StripLane.level, decibels());
    if (path === 'tails')
      return lanePoint(
        bankIn(context, Group.tails, () => 0),
        StripLane.level,
        decibels(0),
      );
    if (path === 'mute') return lanePoint(master, StripLane.mute, boolean());
    const [kind, which = '', ...rest] = path.split('/');
    const leaf = rest.join('/');
    const found = this.findInsert(path);
    const inserted =
      found && path === `${found.insert.path}/${found.leaf}`
        ? insertPoint(context, found.insert.patch, found.leaf)
        : undefined;
    const source = kind === 'source' ? this.findSource(which) : undefined;
    if (source && which === String(source.index + 1)) {
      const point = inserted ?? this.sourcePoint(source, leaf);
      const { transport } = source;
      return point && { ...point, gate: () => transport.gate(), due: () => transport.due };
    }
    if (found) return inserted;
    const mix = kind === 'mix' ? this.mixes.get(which) : undefined;
    if (mix) return this.mixPoint(mix, leaf);
    const aux = kind === 'aux' ? indexIn(which, context.report.auxOutputs) : undefined;
    if (aux !== undefined) return this.auxPoint(aux, leaf);
    const [, stage, id] = /^(.*?)\/param\/(.*)$/s.exec(path) ?? [];
    const patch = context.report.patches.find(
      (one) => one.id === stage && !one.id.includes('/insert/'),
    );
    return patch && parameterPoint(context, patch, id);
  }

  private sourcePoint(
    { name, index, prefix, position, transport }: SourceControls,
    leaf: string,
  ): Point | undefined {
    const { context } = this;
    const id = sourceId(name);
    const bank = (group: number): Bank => bankIn(context, group, (chain) => chain.places.get(id));
    const [, kind, which] = /^(output|send|param)\/(.*)/s.exec(leaf) ?? [];
    const own = kind === 'param' ? this.ownPanner(name) : undefined;
    if (own) return parameterPoint(context, own, which);
    if (kind === 'param') return sourceParameterPoint(context, id, which, prefix + leaf);
    if (kind === 'send') return this.sendPoint(id, which);
    if (leaf === 'width' && transport.spec?.stream) return lanePoint(bank(Group.widths), 0, WIDTH);
    const bus = listenBusIn(leaf);
    if (bus !== undefined) return lanePoint(bank(Group.listenStrips), bus, SEND);
    // One that joined can leave, and its seat would go on sounding.
    if (
      leaf.startsWith('input/') &&
      index < context.report.sources.length - context.spec.seats.length
    )
      return this.inputPoint(leaf, Group.inputsToSources, (chain) => chain.places.get(id));
    const output = indexIn(which, context.spec.format.outputs);
    if (output !== undefined) return lanePoint(bank(Group.crosspoints), output, SEND);
    return (
      position.point(leaf) ??
      transportPoint(transport, leaf, context.clock.sampleRate) ??
      this.meters.source.point(index, leaf) ??
      this.faderPoint(bank(Group.strips), leaf)
    );
  }

  private auxPoint(aux: number, leaf: string): Point | undefined {
    const { context } = this;
    const strip = context.report.patches.find(({ id }) => id === auxStripId(aux));
    const bank = bankIn(context, Group.aux, () => aux);
    const bus = listenBusIn(leaf);
    if (bus !== undefined)
      return lanePoint(
        bankIn(context, Group.listenAux, () => aux),
        bus,
        SEND,
      );
    if (leaf.endsWith('/pre'))
      return this.inputPoint(leaf.slice(0, -'/pre'.length), Group.earlyInputsToAux, () => aux);
    return (
      this.meters.aux.point(aux, leaf) ??
      stripPoint(context.store.layers, bank, leaf) ??
      this.inputPoint(leaf, Group.inputsToAux, () => aux) ??
      (strip && patchPoint(context, strip, leaf))
    );
  }

  /** A level from the system input that `leaf` names. */
  private inputPoint(
    leaf: string,
    group: Group,
    laneIn: (chain: ChainIndex) => number | undefined,
  ): Point | undefined {
    const bank = inputIn(leaf, this.spec.format.inputs);
    if (bank === undefined) return undefined;
    const routes = routesIn(this.context, (chain) => {
      const lane = laneIn(chain);
      return lane === undefined ? undefined : { group, bank, lane };
    });
    const isEarly = group === Group.earlyInputsToAux;
    return { declaration: SEND, routes: isEarly ? () => [EARLY_TAP, ...routes()] : routes };
  }

  /** `leaf` is a mix's name, or that and `/distance`. */
  private sendPoint(source: string, leaf: string): Point | undefined {
    const mix = leaf.replace(/\/distance$/, '');
    if (!this.mixes.has(mix)) return undefined;
    const isLevel = mix === leaf;
    const routes = routesIn(this.context, (chain) => {
      const [bank, lane] = [chain.places.get(source), chain.mixes.get(mix)];
      const levels = chain.isPreSend(source, mix) ? Group.preSends : Group.postSends;
      const group = isLevel ? levels : Group.distanceSends;
      return bank === undefined || lane === undefined ? undefined : { group, bank, lane };
    });
    return { declaration: isLevel ? SEND : SEND_SLOPE, routes };
  }

  private mixPoint(
    { name, index, position, config }: MixControls,
    leaf: string,
  ): Point | undefined {
    const panned = config?.to.some(({ bus }) => bus === 'panner');
    const bank = bankIn(this.context, Group.mixes, (chain) => chain.mixes.get(name));
    return (
      (panned ? position.point(leaf) : undefined) ??
      this.meters.mix.point(index, leaf) ??
      this.inputPoint(leaf, Group.inputsToMixes, (chain) => chain.mixes.get(name)) ??
      this.faderPoint(bank, leaf)
    );
  }

  /** A strip whose level is called `gain`. */
  private faderPoint(bank: Bank, leaf: string): Point | undefined {
    return leaf === 'level'
      ? undefined
      : stripPoint(this.context.store.layers, bank, leaf === 'gain' ? 'level' : leaf);
  }
}
