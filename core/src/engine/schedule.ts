import type { BuiltChain } from '../graph/build-chain.js';
import { instancesOf } from '../graph/instantiate.js';
import { AUX_INPUT, type GraphNode, type Link } from '../graph/nodes.js';
import { isOwnPanner } from '../graph/slots.js';
import { Bus, type Arena, type Channels } from './arena.js';
import { BlockStage } from './block-stage.js';
import type { ChainParts } from './chain-parts.js';
import { CopyStep } from './copy-step.js';
import { DelayStage } from './delay-stage.js';
import { Faders } from './faders.js';
import { FieldStep } from './field-step.js';
import { GainStage } from './gain-stage.js';
import { RingOut } from './ring-out.js';
import { SignalPannerStage } from './signal-panner-stage.js';
import type { Stage } from './stage.js';
import { DelayStep, PatchStep, type Step } from './steps.js';
import { Sum, viewOf, type Part, type Ramp } from './sum.js';

type Node<Kind> = Extract<GraphNode, { kind: Kind }>;

/** Turns a graph's nodes into the steps of a block. */
export class Schedule {
  readonly steps: Step[] = [];
  /** The patches and the sums between them, which can be run on silence with no trace left. */
  readonly rehearsal: Step[] = [];
  readonly ringOut: RingOut;
  /** By patch index. */
  readonly patches: PatchStep[] = [];
  /** Every graph has this node. */
  faders!: Faders;
  /** The position that each input of the panner has. */
  panned: readonly number[] = [];
  /** By patch index, the source whose own panner it is. */
  readonly owners: (number | undefined)[] = [];
  private readonly outputs = new Map<string, Channels>();

  constructor(
    private readonly arena: Arena,
    private readonly built: BuiltChain,
    private readonly parts: ChainParts,
  ) {
    const { graph, spec } = built;
    this.ringOut = new RingOut(arena, parts.share, graph.latency, spec.format.sampleRate);
    for (const node of graph.nodes) this.outputs.set(node.id, this.schedule(node));
  }

  private schedule(node: GraphNode): Channels {
    const { arena, parts, built } = this;
    switch (node.kind) {
      case 'sources':
        return parts.sources.buffers;
      case 'script':
        return parts.scriptBuses[node.bus].buffers;
      case 'faders': {
        const { sources, share, sourceMeters } = parts;
        this.faders = new Faders(
          arena,
          sources,
          this.partsOf(node.inputs),
          built.spec.mixes.length,
          share.ramp,
          sourceMeters,
        );
        this.add(node, this.faders);
        const heard = this.shareOfListen(node);
        this.add(node, { process: (time) => parts.listen.addSources(time, heard) });
        return sources.buffers;
      }
      case 'sends': {
        const [{ sends }, share] = [this.faders, this.shareInto(node)];
        this.add(node, { process: (time) => parts.inputSends.addToMixes(sends, time, share) });
        return sends.buffers;
      }
      case 'crosspoints':
        this.add(node, { process: (time) => parts.mixCrosspoints(time) });
        return parts.crosspointBus.buffers;
      case 'field': {
        const input = new Sum(arena, this.partsOf(node.inputs), new Bus(arena, node.width));
        const step = new FieldStep(arena, input, node.matrix, parts.sources.audible, node.source);
        this.add(node, step);
        return step.output.buffers;
      }
      case 'delay': {
        const step = new DelayStep(arena, this.gather(node), node.latency ?? 0);
        this.add(node, step, true);
        return step.output.buffers;
      }
      case 'patch':
        return this.patch(node).output.buffers;
      default:
        return this.sum(node).buffers;
    }
  }

  private sum(node: Node<'sum' | 'aux' | 'output'>): Bus {
    const { arena, parts } = this;
    const bus = node.kind === 'output' ? parts.output : new Bus(arena, node.width);
    const inputs = this.partsOf(node.inputs);
    const sum = new Sum(arena, inputs, bus);
    const followsInsert = node.inputs.length === 2 && node.inputs[0].fader?.kind === 'wet';
    this.add(node, followsInsert ? CopyStep.around(sum, arena, inputs[0], bus) : sum, true);
    const [into, heard] = [this.shareInto(node), this.shareOfListen(node)];
    if (node.id === AUX_INPUT)
      this.add(node, { process: (time) => parts.inputSends.addToAux(bus, time, into) });
    if (node.kind === 'aux') {
      this.add(node, { process: (time) => parts.levelAux(bus, time) });
      this.add(node, { process: (time) => parts.listen.addAux(bus, time, heard) });
    }
    const meter = node.kind === 'sum' ? node.meter : undefined;
    if (meter !== undefined)
      this.add(node, { process: () => parts.mixMeters.measureAsOne(bus, meter) });
    return bus;
  }

  private patch(node: Node<'patch'>): Stage {
    const { arena, parts } = this;
    const { listener, places, glides } = parts;
    const { built } = this.built.patches[node.index];
    const signals = this.gather(node);
    const isOwn = isOwnPanner(node.id);
    const isPanner = isOwn || node.id === 'panner';
    const parameters = isOwn ? undefined : parts.sourceParameters;
    if (isOwn) {
      // A source's first point has the source's own number.
      this.owners[node.index] = node.places[0];
      places.ownPanners[node.places[0]] = instancesOf(built)[0];
    } else if (isPanner) this.panned = node.places;
    // Behind a delay, a source that has fallen silent is still to be heard.
    const audible =
      this.built.graph.latency > 0
        ? new Uint8Array(places.pending.length).fill(1)
        : parts.sources.audible;
    const input = (): ConstructorParameters<typeof GainStage>[2] => ({
      signals,
      panned: node.places,
      audible,
      places,
      parameters,
    });
    const sidechain =
      node.sidechain && this.gather(node, [node.sidechain], node.sidechain.wires.length);
    const stageOf = (): Stage => {
      if (built.kind === 'gain' && built.delayed)
        return new DelayStage(
          arena,
          built,
          built.delayed,
          input(),
          this.built.spec.format.sampleRate,
        );
      if (built.kind === 'gain') return new GainStage(arena, built, input());
      if (isPanner) return new SignalPannerStage(arena, built, input(), listener);
      const glide = node.places.length > 0 ? glides.of(node.places[0]) : undefined;
      return new BlockStage(arena, built, signals, listener, sidechain, glide);
    };
    const stage = stageOf();
    const tails = built.rings && node.id.includes('/insert/') ? parts.tails : undefined;
    const step = (this.patches[node.index] = new PatchStep(stage, node.index, parts.flags, tails));
    this.steps.push(step);
    this.rehearsal.push(step);
    if (this.built.graph.ringing.has(node.id)) this.ringOut.addPatch(step, isPanner);
    return stage;
  }

  /** The channels that a node works on: other nodes' own buffers, unless links have to be added. */
  private gather(node: GraphNode, links = node.inputs, width = node.width): Channels {
    const parts = this.partsOf(links);
    const view = viewOf(parts, width);
    if (view) return view;
    const sum = new Sum(this.arena, parts, new Bus(this.arena, width));
    const isAlone = parts.length === 1;
    this.add(node, isAlone ? CopyStep.around(sum, this.arena, parts[0], sum.output) : sum, true);
    return sum.output.buffers;
  }

  private partsOf(links: readonly Link[]): Part[] {
    const { share, bypasses, mixStrips, crosspoints } = this.parts;
    return links.map(({ from, wires, gain = 1, fader, shared }) => {
      const ramps: Ramp[] = shared ? [share.ramp] : [];
      if (fader?.kind === 'mix')
        ramps.push(mixStrips.gains.subarray(2 * fader.index, 2 * fader.index + 2));
      else if (fader) ramps.push(bypasses.rampOf(fader.kind, fader.index));
      if (from === 'crosspoints') ramps.push(crosspoints.inUse);
      return { from: this.outputs.get(from) ?? [], wires, gain, ramps };
    });
  }

  // Sends from the inputs and to the listen buses are no links of the graph, since it would make up
  // their latency whether or not they are used. So they take the build's share themselves.

  private shareInto({ id }: GraphNode): Ramp | undefined {
    return this.built.graph.faded.has(id) ? this.parts.share.ramp : undefined;
  }

  private shareOfListen({ id }: GraphNode): Ramp | undefined {
    return this.built.graph.faded.has(id) ? undefined : this.parts.share.ramp;
  }

  private add({ id }: GraphNode, step: Step, rehearsed = false): void {
    this.steps.push(step);
    if (rehearsed) this.rehearsal.push(step);
    if (this.built.graph.ringing.has(id)) this.ringOut.steps.push(step);
  }
}
