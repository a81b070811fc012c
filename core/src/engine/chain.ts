import type { BuiltChain } from '../graph/build-chain.js';
import type { StageName } from '../sdk/index.js';
import { Bus, Wires, type Arena } from './arena.js';
import { ChainFlag, SCRIPT_BLAME, type ChainMemory } from './chain-memory.js';
import { Group, STAGES } from './commands.js';
import { Crosspoints } from './crosspoints.js';
import type { Lanes } from './lanes.js';
import { Meters } from './meters.js';
import { Path } from './path.js';
import { Places } from './places.js';
import { ScriptRunner } from './script-runner.js';
import { Sources, type SourceSupply } from './sources.js';
import { GainStage, Listener, SignalPannerStage, TransformStage, type Stage } from './stages.js';
import { Strips } from './strips.js';
import { BlockTime } from './time.js';

export class NotFiniteError extends Error {}

/** One project's signal flow, from its sources to its share of the system outputs. It does no I/O. */
export class Chain {
  readonly time: BlockTime;
  /** Fill this before `render`, and read `output` after. */
  readonly inputs: Bus;
  readonly output: Bus;
  readonly sources: Sources;
  readonly places: Places;
  readonly crosspoints: Crosspoints;
  readonly script: ScriptRunner | undefined;
  /** In the order of `STAGES`. */
  readonly stages: (Stage | undefined)[] = STAGES.map(() => undefined);
  /** By `Group`. */
  readonly groups: (Lanes | undefined)[] = [];
  /** Whether the panner has ever given gains that were not finite. */
  badGains = false;

  private readonly flags: Int32Array;
  private readonly listener = new Listener();
  private readonly volume: Strips;
  private readonly out: Bus;
  private readonly usesOut: boolean;
  private readonly aux: Bus;
  private readonly auxStrips: Strips;
  private readonly sends: Wires;
  private readonly paths: readonly Path[];
  private readonly sourceMeters: Meters;
  private readonly auxMeters: Meters;

  constructor(
    arena: Arena,
    built: BuiltChain,
    memory: ChainMemory,
    supply: Pick<SourceSupply, 'caches' | 'offline'>,
  ) {
    const { spec, report } = built;
    const time = (this.time = new BlockTime(spec.format));
    this.flags = memory.flags;
    const inputs = (this.inputs = new Bus(arena, spec.format.inputs));
    this.output = new Bus(arena, spec.format.outputs);
    const out = (this.out = new Bus(arena, report.outChannels.length));
    const aux = (this.aux = new Bus(arena, report.auxOutputs));
    this.volume = new Strips(arena, 1);
    this.auxStrips = new Strips(arena, aux.channels);

    const specs = report.sources.map((_, s) => spec.sources.at(s));
    this.sources = new Sources(arena, { ...supply, base: spec.base, specs, inputs }, time);
    const { signals } = this.sources;
    const { panner } = built.stages;
    this.places = new Places(
      specs.length,
      panner?.kind === 'gain' ? panner.panner : panner?.blocks[0],
    );
    this.crosspoints = new Crosspoints(arena, signals, this.output);
    this.script =
      built.script &&
      new ScriptRunner(built.script, { inputs, out, aux }, this.sources, this.places);
    this.sends = new Wires(
      arena,
      spec.sources.flatMap(({ to }, s) =>
        to.flatMap((where) =>
          where.bus === 'panner'
            ? []
            : [[signals.at(s), { out, aux }[where.bus].at(where.channel - 1)] as const],
        ),
      ),
    );
    this.usesOut =
      this.script !== undefined ||
      spec.sources.some(({ to }) => to.some(({ bus }) => bus === 'out'));
    this.paths = this.buildPaths(arena, built);
    this.sourceMeters = new Meters(arena, signals, memory.sourceMeters, time);
    this.auxMeters = new Meters(arena, aux, memory.auxMeters, time);

    this.groups[Group.master] = this.volume.lanes;
    this.groups[Group.strips] = this.sources.strips.lanes;
    this.groups[Group.places] = this.places.lanes;
    this.groups[Group.aux] = this.auxStrips.lanes;
    this.groups[Group.listener] = this.listener.lanes;
    STAGES.forEach((name, i) => (this.groups[Group[name]] = this.stages[i]?.lanes));
  }

  /** Renders the block at `time`. Throws whatever a plugin throws, with `ChainFlag.blame` set. */
  render(): void {
    const { time, output, sources, places, stages, paths, flags } = this;
    output.clear();
    this.volume.update(time);
    // A muted project stops processing, but its first block sets everything at its target.
    if (this.volume.isSilent(0) && !time.first) {
      this.sourceMeters.tick();
      this.auxMeters.tick();
      return;
    }
    this.listener.update(time);
    if (this.usesOut) this.out.clear();
    this.aux.clear();
    sources.generate(time);
    flags[ChainFlag.blame] = SCRIPT_BLAME;
    this.script?.process(time);
    for (let i = 0; i < stages.length; i++) {
      flags[ChainFlag.blame] = i + 1;
      const change = stages[i]?.updateParameters(time) ?? 0;
      if (i === 0 && change !== 0) places.touchAll(change);
    }
    flags[ChainFlag.blame] = 0;
    places.lanes.advance(time);
    sources.applyLevels(time);
    this.sourceMeters.measure();
    this.sends.add();
    this.auxStrips.update(time);
    this.auxStrips.apply(this.aux);
    this.auxMeters.measure();
    for (let i = 0; i < paths.length; i++) if (!paths[i].process(time)) this.badGains = true;
    this.crosspoints.process(time, sources.audible);
    this.volume.applyToAll(output);
    if (output.sanitize()) this.blameNotFinite();
  }

  private blameNotFinite(): never {
    const scripted = [this.sources.signals, this.out, this.aux].some((bus) => bus.sanitize());
    const culprit = this.paths.map((path) => path.culprit()).find((blame) => blame !== undefined);
    this.flags[ChainFlag.blame] = scripted ? SCRIPT_BLAME : (culprit ?? 0);
    throw new NotFiniteError('made samples that are NaN or infinite');
  }

  private buildPaths(arena: Arena, { spec, report, stages }: BuiltChain): Path[] {
    const { flags, output, listener, sources, places } = this;
    const config = spec.rig.panner;
    const room = config && { align: config.align, crossover: config.crossover?.value };
    // The room's part belongs to the last patch whose outputs are speakers.
    const roomAt = stages['panner/transform']?.layout ? 'panner/transform' : 'panner';
    const append = (path: Path, name: StageName, stage: Stage): Bus => {
      this.stages[STAGES.indexOf(name)] = stage;
      return path.append(
        stage,
        STAGES.indexOf(name) + 1,
        spec.format.sampleRate,
        name === roomAt ? room : undefined,
      );
    };
    const transform = (path: Path, name: StageName, input: Bus): void => {
      const built = stages[name];
      if (built?.kind === 'signal')
        append(path, name, new TransformStage(arena, built, input, listener));
    };

    const pannerPath = new Path(arena, flags);
    const { panner } = stages;
    if (panner) {
      const panned = report.sources.flatMap((source, s) => (source.panned ? [s] : []));
      const input = { signals: sources.signals, audible: sources.audible, panned, places };
      const stage =
        panner.kind === 'gain'
          ? new GainStage(arena, panner, input)
          : new SignalPannerStage(arena, panner, input, listener);
      transform(pannerPath, 'panner/transform', append(pannerPath, 'panner', stage));
    }
    const auxPath = new Path(arena, flags, this.aux);
    transform(auxPath, 'aux/transform', this.aux);
    return [
      new Path(arena, flags, this.out).connect(this.usesOut ? report.outChannels : [], output),
      pannerPath.connect(report.pannerChannels, output),
      auxPath.connect(report.auxChannels, output),
    ];
  }
}
