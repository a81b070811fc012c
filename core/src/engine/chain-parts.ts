import type { BuiltChain } from '../graph/build-chain.js';
import { sourceSpecs } from '../graph/chain-spec.js';
import { instancesOf } from '../graph/instantiate.js';
import { Bus, type Arena } from './arena.js';
import { Bypasses } from './bypasses.js';
import { ChainListen } from './chain-listen.js';
import type { ChainMemory } from './chain-memory.js';
import { Crosspoints } from './crosspoints.js';
import { InsertGlides } from './glide.js';
import { InputSends } from './input-sends.js';
import { Meters } from './meters.js';
import { Places } from './places.js';
import { Share } from './share.js';
import { SourceParameters } from './source-parameters.js';
import { Sources, type SourceSupply } from './sources.js';
import { Listener } from './stage.js';
import { Strips } from './strips.js';
import { Tails } from './tails.js';
import type { BlockTime } from './time.js';

/** What a chain has one of, whatever its graph. Its nodes are wired to these. */
export class ChainParts {
  readonly flags: Int32Array;
  readonly inputs: Bus;
  readonly output: Bus;
  readonly scriptBuses: { readonly out: Bus; readonly aux: Bus };
  readonly sources: Sources;
  /** The sources' positions, then the mixes', then the further points of wide sources. */
  readonly places: Places;
  readonly glides: InsertGlides;
  readonly sourceParameters: SourceParameters | undefined;
  readonly listener = new Listener();
  readonly share: Share;
  readonly bypasses: Bypasses;
  readonly tails: Tails;
  readonly volume: Strips;
  readonly auxStrips: Strips;
  readonly mixStrips: Strips;
  readonly crosspointBus: Bus;
  readonly crosspoints: Crosspoints;
  readonly inputSends: InputSends;
  readonly listen: ChainListen;
  readonly sourceMeters: Meters;
  readonly auxMeters: Meters;
  readonly mixMeters: Meters;

  constructor(
    arena: Arena,
    { spec, report, patches, graph, script }: BuiltChain,
    memory: ChainMemory,
    supply: Pick<SourceSupply, 'caches' | 'offline'>,
    time: BlockTime,
  ) {
    const specs = sourceSpecs(spec, report.sources.length);
    const { wide } = graph;
    const overwritten = script !== undefined || graph.latency > 0;
    const panner = patches.find(({ id }) => id === 'panner')?.built;
    const inputs = (this.inputs = new Bus(arena, spec.format.inputs));
    this.flags = memory.flags;
    this.output = new Bus(arena, spec.format.outputs);
    this.scriptBuses = {
      out: new Bus(arena, report.outChannels.length),
      aux: new Bus(arena, report.auxOutputs),
    };
    this.sources = new Sources(
      arena,
      { ...supply, base: spec.base, specs, seats: spec.seats.length, wide, overwritten, inputs },
      time,
    );
    this.places = new Places(
      wide.places,
      panner && instancesOf(panner)[0],
      specs.length + spec.mixes.length,
    );
    this.glides = new InsertGlides(this.places);
    const perSource =
      panner && Object.values(panner.parameters.declared).some((one) => one.perSource);
    this.sourceParameters = perSource
      ? new SourceParameters(panner, this.places.points)
      : undefined;
    this.share = new Share(arena, memory);
    this.bypasses = new Bypasses(arena, patches.length);
    this.tails = new Tails(arena, patches.length, spec.format.sampleRate);
    this.volume = new Strips(arena, 1);
    this.auxStrips = new Strips(arena, report.auxOutputs);
    this.mixStrips = new Strips(arena, spec.mixes.length);
    this.crosspointBus = new Bus(arena, spec.format.outputs);
    this.crosspoints = new Crosspoints(arena, this.sources.signals, this.crosspointBus);
    const counts = { aux: report.auxOutputs, mixes: spec.mixes.length };
    this.inputSends = new InputSends(arena, inputs, this.sources, counts);
    this.listen = new ChainListen(arena, this.sources, counts.aux);
    this.sourceMeters = new Meters(arena, memory.sourceMeters, time);
    this.auxMeters = new Meters(arena, memory.auxMeters, time);
    this.mixMeters = new Meters(arena, memory.mixMeters, time);
  }

  mixCrosspoints(time: BlockTime): void {
    if (this.crosspoints.inUse[0] === 0) return;
    this.crosspointBus.clear();
    this.crosspoints.process(time, this.sources.audible);
  }

  levelAux(bus: Bus, time: BlockTime): void {
    this.auxStrips.update(time);
    this.auxStrips.apply(bus);
    this.auxMeters.measure(bus);
  }

  /** Call it once a block, whatever was measured. */
  tickMeters(): void {
    this.sourceMeters.tick();
    this.auxMeters.tick();
    this.mixMeters.tick();
  }
}
