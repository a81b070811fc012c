import { instancesOf } from '../graph/instantiate.js';
import { PlaceLane } from '../graph/place-lanes.js';
import { isUserError, UserError, type Modulator } from '../sdk/index.js';
import { ChainFlag, OwnSound, SCRIPT_BLAME } from './chain-memory.js';
import type { Chain } from './chain.js';
import type { CommandReader } from './command-queue.js';
import { Field, Group, Op, type ChainPayload, type MessageTrace } from './commands.js';
import { JUMPED } from './lanes.js';
import { Modulation, type Followed } from './modulation.js';
import { endsMeet } from './seamless.js';
import type { BlockTime } from './time.js';

/** Applies the host's commands to a chain, between blocks. */
export class ChainControl {
  constructor(
    private readonly chain: Chain,
    private readonly commands: CommandReader<ChainPayload>,
    private readonly flags: Int32Array,
    private readonly refuse: (trace: MessageTrace, error: unknown) => void,
  ) {}

  /** By default, up to the block that is to be rendered. */
  applyDue(until: Pick<BlockTime, 'frame'> = this.chain.time): void {
    const { commands, chain } = this;
    const { record } = commands;
    while (commands.next(until)) {
      if (commands.payload) this.deliver(commands.payload);
      else if (record[Field.op] !== Op.transport) this.setLane(undefined);
      else chain.parts.sources.player(record[Field.bank] | 0)?.transport(record, chain.time);
    }
  }

  private setLane(modulation: Modulation | undefined): void {
    const { chain } = this;
    const { record } = this.commands;
    const group = record[Field.group] | 0;
    if (group === Group.places && record[Field.lane] === PlaceLane.mode)
      chain.parts.places.scripted[record[Field.bank] | 0] = 0;
    chain.groups[group]?.apply(record, chain.time, modulation);
  }

  private deliver(payload: ChainPayload): void {
    const { chain, flags } = this;
    const { record } = this.commands;
    if (payload.type === 'seat')
      return chain.seat(record[Field.bank], payload.source, payload.cache);
    if (payload.type === 'inherit') return chain.states.inherit(payload.states);
    if (payload.type === 'motion') {
      const { motion } = payload;
      const [seamless, followed] = [
        endsMeet(chain, record, motion.modulator),
        this.followed(motion.modulator),
      ];
      return this.setLane(new Modulation(motion, chain.time.sampleRate, seamless, followed));
    }
    try {
      if (payload.type === 'script') {
        flags[ChainFlag.blame] = SCRIPT_BLAME;
        if (!chain.parts.share.released)
          chain.script?.script.handlers.get(payload.address)?.(...payload.atoms);
      } else if (payload.type === 'coord') {
        chain.panner?.blame();
        chain.parts.places.setList(record[Field.bank], payload.atoms);
      } else {
        flags[ChainFlag.message] = payload.trace?.id ?? 0;
        flags[ChainFlag.messageBlock] = chain.time.block;
        this.message(payload);
      }
    } catch (error) {
      // Bad input must not stop the show, even where the plugin did not foresee it.
      if (payload.trace) this.refuse(payload.trace, error);
      else if (!isUserError(error)) throw error;
    }
  }

  private message({
    patch,
    atoms,
    offset,
    timed,
  }: Extract<ChainPayload, { type: 'message' }>): void {
    const { chain } = this;
    const step = chain.patches[patch];
    step.blame();
    for (const instance of instancesOf(step.stage.built)) {
      if (!instance.message) throw new UserError('the patch takes no messages');
      instance.message(atoms, offset);
    }
    if (chain.time.first && !timed) step.stage.reset();
    chain.panAgain(step, JUMPED);
    // A patch that is played notes may hold one for ever.
    if (timed && chain.built.graph.ringing.has(chain.built.patches[patch].id))
      Atomics.store(this.flags, ChainFlag.ownSound, OwnSound.some);
  }

  private followed(modulator: Modulator): Followed | undefined {
    if (modulator.kind !== 'follow') return undefined;
    const { patches, built } = this.chain;
    const patch = built.patches.find(({ id }) => id === modulator.stage);
    const outputs = patch?.report.modulationOutputs ?? [];
    const index = outputs.findIndex(({ name }) => name === modulator.output);
    return patch && index >= 0
      ? { ...outputs[index], values: patches[patch.index].stage.modulationOut, index }
      : undefined;
  }
}
