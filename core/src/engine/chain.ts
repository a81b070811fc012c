import type { BuiltChain } from '../graph/build-chain.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { SOURCES } from '../graph/nodes.js';
import { metersOf } from '../graph/patch-meters.js';
import type { Arena } from './arena.js';
import { BlockStates } from './block-states.js';
import { ChainFlag, SCRIPT_BLAME, type ChainMemory } from './chain-memory.js';
import { ChainParts } from './chain-parts.js';
import { Group } from './commands.js';
import { DistanceSends } from './distance-sends.js';
import { JUMPED, type LaneGroup } from './lanes.js';
import { Ear } from './ear.js';
import { PatchMeters } from './patch-meters.js';
import { Schedule } from './schedule.js';
import { ScriptRunner } from './script-runner.js';
import { SignalPannerStage } from './signal-panner-stage.js';
import type { SourceSupply } from './sources.js';
import { NotFiniteError, type PatchStep } from './steps.js';
import { BlockTime } from './time.js';

/** -60 dB. A patch's own noise lies below this, and is no reason to cut the project's tails. */
const OWN_SOUND = 1e-3;

/** Runs one build of a project's graph, from its sources to its share of the outputs. It does no I/O. */
export class Chain {
  readonly time: BlockTime;
  /** Fill its `inputs` before `render`, and read its `output` after. */
  readonly parts: ChainParts;
  readonly script: ScriptRunner | undefined;
  /** By patch index. */
  readonly patches: readonly PatchStep[];
  readonly panner: PatchStep | undefined;
  /** By `Group`, then by patch. */
  readonly groups: (LaneGroup | undefined)[] = [];
  readonly states: BlockStates;
  /** It has handed over and rung out. */
  spent = false;
  private readonly schedule: Schedule;
  private readonly distanceSends: DistanceSends;
  private readonly ear: Ear;
  private readonly meters: PatchMeters;
  private readonly ringsWithSources: boolean;

  constructor(
    arena: Arena,
    readonly built: BuiltChain,
    memory: ChainMemory,
    supply: Pick<SourceSupply, 'caches' | 'offline'>,
  ) {
    this.time = new BlockTime(built.spec.format);
    const parts = (this.parts = new ChainParts(arena, built, memory, supply, this.time));
    const { inputs, scriptBuses, sources, places } = parts;
    const { patches, faders } = (this.schedule = new Schedule(arena, built, parts));
    this.script =
      built.script &&
      new ScriptRunner(
        built.script,
        { inputs, ...scriptBuses },
        sources,
        faders.strips.lanes,
        places,
      );
    this.patches = patches;
    this.panner = patches[built.patches.findIndex(({ id }) => id === 'panner')];
    this.distanceSends = new DistanceSends(
      sources.signals.channels,
      built.spec.mixes.length,
      built.report.radius,
      [faders.preSends, faders.postSends],
    );
    this.states = new BlockStates(built);
    this.ear = new Ear(arena, OWN_SOUND);
    const metered = metersOf(built.report.patches);
    this.meters = new PatchMeters(arena, metered, patches, memory.patchMeters, this.time);
    this.ringsWithSources = built.graph.ringing.has(SOURCES);
    Object.assign(this.groups, {
      [Group.master]: parts.volume.lanes,
      [Group.strips]: faders.strips.lanes,
      [Group.switches]: sources.switches.lanes,
      [Group.places]: places.lanes,
      [Group.widths]: places.points.widths,
      [Group.aux]: parts.auxStrips.lanes,
      [Group.mixes]: parts.mixStrips.lanes,
      [Group.crosspoints]: parts.crosspoints,
      [Group.preSends]: faders.preSends,
      [Group.postSends]: faders.postSends,
      [Group.distanceSends]: this.distanceSends,
      [Group.inputsToAux]: parts.inputSends.toAux,
      [Group.earlyInputsToAux]: parts.inputSends.earlyToAux.levels,
      [Group.inputsToSources]: parts.inputSends.toSources,
      [Group.inputsToMixes]: parts.inputSends.toMixes,
      [Group.listenStrips]: parts.listen.fromSources,
      [Group.listenAux]: parts.listen.fromAux,
      [Group.listener]: parts.listener.lanes,
      [Group.tails]: parts.tails.level.lanes,
      [Group.bypasses]: parts.bypasses.wet.lanes,
      [Group.sourceParameters]: parts.sourceParameters?.lanes,
    });
    for (const { stage, index } of patches) this.groups[Group.patches + index] = stage.lanes;
    for (const { source } of sources.wide.all) this.arrange(source);
    this.reachSeats();
    const firstSeat = sources.signals.channels - built.spec.seats.length;
    for (let seat = firstSeat; seat < sources.signals.channels; seat++) this.seatPanner(seat);
  }

  /** Renders the block at `time`. Throws whatever a plugin throws, with `ChainFlag.blame` set. */
  render(): void {
    const { time, parts, schedule } = this;
    const { output, share, volume, listen } = parts;
    if (listen.inUse) listen.bus.clear();
    share.update(time);
    volume.update(time);
    // A muted project stops processing, but its first block sets everything at its target, and a
    // build that has handed over rings on unheard, so that it still comes to an end.
    const muted = volume.isSilent(0) && !time.first && !share.released;
    this.spent ||= share.released && (share.byOutput || schedule.ringOut.spent);
    if (muted || this.spent) {
      this.states.adopt(time);
      output.clear();
    } else {
      if (!share.released || this.ringsWithSources) this.generate();
      else parts.sources.silence();
      this.updateControls();
      // Only now, since a first block's parameters reset their patch.
      this.states.adopt(time);
      if (share.released) schedule.ringOut.process(time);
      else for (let i = 0; i < schedule.steps.length; i++) schedule.steps[i].process(time);
      parts.glides.afterPanner();
      share.applyTo(output);
      volume.applyToAll(output);
      if (listen.inUse) {
        share.applyTo(listen.bus);
        volume.applyToAll(listen.bus);
      }
      if (output.sanitize()) this.blameNotFinite();
    }
    parts.tickMeters();
    this.meters.tick();
  }

  /**
   * Runs the patches for a block of silence, then resets them. A patch that cannot play then fails
   * while the chain before is still whole. Returns whether one that rings made a sound all the same.
   */
  rehearse(): boolean {
    const { time, parts, patches } = this;
    parts.sources.audible.fill(1);
    this.updateControls();
    for (const step of this.schedule.rehearsal) step.process(time);
    parts.glides.afterPanner();
    // The faders do not run here, so a source's insert would not be heard at the output.
    const heard = patches.some(
      ({ stage }) => stage.built.rings && this.ear.hears(stage.output.buffers),
    );
    for (const step of patches) {
      step.blame();
      step.stage.reset();
      step.stage.modulationOut.fill(0);
    }
    parts.flags[ChainFlag.blame] = 0;
    parts.places.touchAll(JUMPED);
    return heard;
  }

  /** Puts a source that joins on an empty seat. All that follows in this block is where it starts. */
  seat(index: number, spec: SourceSpec, cache: SharedArrayBuffer | undefined): void {
    const { parts, time } = this;
    parts.sources.seat(index, spec, cache);
    this.arrange(index);
    this.reachSeats();
    parts.places.lanes.reset(index);
    parts.places.points.widths.reset(index);
    parts.crosspoints.seat(index, time);
    parts.listen.fromSources.forget(index);
    parts.sourceParameters?.seat(index);
    this.schedule.faders.seat(index, time);
    this.distanceSends.seat(index);
    this.seatPanner(index);
  }

  /** For when a patch has changed. If it is a panner, it is asked again about its sources. */
  panAgain(patch: PatchStep, change: number): void {
    const { places } = this.parts;
    const owner = this.schedule.owners[patch.index];
    if (patch === this.panner) places.touchAll(change);
    else if (owner !== undefined) places.lanes.touch(owner, change);
  }

  private seatPanner(seat: number): void {
    const stage = this.panner?.stage;
    if (stage instanceof SignalPannerStage) stage.seat(seat, this.parts.sources.isPlayed(seat));
  }

  /** Wires a source that may have several channels for as many as it now has. */
  private arrange(source: number): void {
    const { sources, places, crosspoints, listen } = this.parts;
    const { preSends, postSends } = this.schedule.faders;
    const wide = sources.wide.bySource.get(source);
    if (wide) places.points.arrange(wide.layout, wide.inUse);
    for (const levels of [crosspoints, preSends, postSends, listen])
      levels.hear(source, sources.monoOf(source));
  }

  /** Spares the panner the seats that have never been taken, whose inputs are its last. */
  private reachSeats(): void {
    const { reach, signals } = this.parts.sources;
    const { owners } = this.parts.places.points;
    const isTaken = (place: number): boolean =>
      owners[place] < reach || owners[place] >= signals.channels;
    this.panner?.stage.reachTo?.(this.schedule.panned.findLastIndex(isTaken) + 1);
  }

  private generate(): void {
    const { time, script } = this;
    const { sources, inputSends, flags } = this.parts;
    inputSends.clearSources();
    sources.generate(time);
    if (script) {
      flags[ChainFlag.blame] = SCRIPT_BLAME;
      if (!script.process(time)) throw new NotFiniteError();
    }
    inputSends.addToSources(time);
    sources.applySwitches(time);
  }

  private updateControls(): void {
    const { time, patches, panner } = this;
    const { listener, places, bypasses, mixStrips, glides, flags } = this.parts;
    listener.update(time);
    for (let i = 0; i < patches.length; i++) {
      patches[i].blame();
      const change = patches[i].stage.updateParameters(time);
      if (change !== 0) this.panAgain(patches[i], change);
    }
    places.lanes.advance(time);
    // A raw coordinate is worked out by the panner.
    panner?.blame();
    this.distanceSends.update(time, places);
    glides.beforePanner(time);
    places.points.update(time, places.pending);
    flags[ChainFlag.blame] = 0;
    bypasses.update(time);
    this.parts.tails.level.update(time);
    mixStrips.update(time);
  }

  private blameNotFinite(): never {
    this.patches.find(({ stage }) => stage.output.sanitize())?.blame();
    throw new NotFiniteError();
  }
}
