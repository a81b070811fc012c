import { Group, StripLane } from '../engine/commands.js';
import { boolean } from '../sdk/index.js';
import type { Point } from './point.js';
import type { ProjectContext } from './project-context.js';
import { SourcePosition } from './source-position.js';
import {
  decibels,
  indexIn,
  lanePoint,
  MeterReader,
  MOST_GAIN,
  stripPoint,
  type Bank,
} from './strip-points.js';
import { Transport } from './transport.js';

export interface SourceControls {
  /** Its points' paths start with this. */
  readonly prefix: string;
  readonly position: SourcePosition;
  readonly transport: Transport;
}

/** The control points of a project, for as long as its sources stay the same. */
export class ProjectPoints {
  readonly sources: readonly SourceControls[];
  private readonly sourceMeters: MeterReader;
  private readonly auxMeters: MeterReader;

  constructor(readonly context: ProjectContext) {
    const { spec, report } = context;
    this.sources = report.sources.map(({ number }, s) => {
      const prefix = `${spec.base}/source/${number}/`;
      return {
        prefix,
        position: new SourcePosition(context, s, prefix),
        transport: new Transport(context, s, prefix, spec.sources.at(s)),
      };
    });
    this.sourceMeters = new MeterReader(() => context.telemetry()?.sourceMeters);
    this.auxMeters = new MeterReader(() => context.telemetry()?.auxMeters);
  }

  /** Turns them to a new build with the same sources. */
  follow(context: ProjectContext): this {
    Object.assign(this.context, context);
    this.sourceMeters.reset();
    this.auxMeters.reset();
    return this;
  }

  /** `path` is what follows the base and its slash. */
  resolve(path: string): Point | undefined {
    const { report } = this.context;
    if (path === 'volume')
      return lanePoint(this.bank(Group.master, 0), StripLane.level, decibels());
    if (path === 'mute') return lanePoint(this.bank(Group.master, 0), StripLane.mute, boolean());
    const [kind, number, ...rest] = path.split('/');
    const leaf = rest.join('/');
    const source = kind === 'source' ? indexIn(number, this.sources.length) : undefined;
    if (source !== undefined) return this.sourcePoint(source, leaf);
    const aux = kind === 'aux' ? indexIn(number, report.auxOutputs) : undefined;
    if (aux !== undefined)
      return (
        this.auxMeters.point(aux, leaf) ??
        stripPoint(this.context.store.layers, this.bank(Group.aux, aux), leaf)
      );
    return this.parameterPoint(path);
  }

  private bank(group: number, bank: number): Bank {
    return { targets: () => this.context.chains(), group, bank };
  }

  private sourcePoint(source: number, leaf: string): Point | undefined {
    const { position, transport } = this.sources[source];
    const output = indexIn(/^output\/(.*)/.exec(leaf)?.[1], this.context.spec.format.outputs);
    if (output !== undefined)
      return lanePoint(
        this.bank(Group.crosspoints, source),
        output,
        decibels(MOST_GAIN, -Infinity),
      );
    const point =
      position.point(leaf) ??
      transport.point(leaf) ??
      this.sourceMeters.point(source, leaf) ??
      (leaf === 'level'
        ? undefined
        : stripPoint(
            this.context.store.layers,
            this.bank(Group.strips, source),
            leaf === 'gain' ? 'level' : leaf,
          ));
    return point && { ...point, gate: () => transport.gate() };
  }

  private parameterPoint(path: string): Point | undefined {
    const { context } = this;
    const [name, id = ''] = path.split('/param/');
    const stage = context.report.stages.find((one) => one.stage === name);
    if (!stage || !Object.hasOwn(stage.parameters, id)) return undefined;
    const declaration = stage.parameters[id];
    if (declaration.rebuild)
      return { declaration, write: (value) => context.rebuildWith(stage.stage, id, value) };
    // A chain that is fading out may run another patch, with other parameters.
    const bank = { targets: () => context.current(), group: Group[stage.stage], bank: 0 };
    return lanePoint(bank, Object.keys(stage.parameters).indexOf(id), declaration);
  }
}
