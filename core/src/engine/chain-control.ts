import { instancesOf } from '../graph/instantiate.js';
import { isUserError, UserError, type Modulator } from '../sdk/index.js';
import { ChainFlag, SCRIPT_BLAME } from './chain-memory.js';
import type { Chain } from './chain.js';
import type { CommandReader } from './command-queue.js';
import {
  Field,
  Group,
  Op,
  PlaceLane,
  STAGES,
  type ChainPayload,
  type MessageTrace,
} from './commands.js';
import { JUMPED } from './lanes.js';
import { modulationFor, type Followed, type Modulation } from './modulation.js';

/** Applies the host's commands to a chain, between blocks. */
export class ChainControl {
  constructor(
    private readonly chain: Chain,
    private readonly commands: CommandReader<ChainPayload>,
    private readonly flags: Int32Array,
    private readonly refuse: (trace: MessageTrace, error: unknown) => void,
  ) {}

  applyDue(): void {
    const { commands, chain } = this;
    const { record } = commands;
    while (commands.next(chain.time)) {
      if (commands.payload) this.deliver(commands.payload);
      else if (record[Field.op] !== Op.transport) this.setLane(undefined);
      else chain.sources.players[record[Field.bank] | 0]?.transport(record, chain.time);
    }
  }

  private setLane(modulation: Modulation | undefined): void {
    const { chain } = this;
    const { record } = this.commands;
    const group = record[Field.group] | 0;
    if (group === Group.places && record[Field.lane] === PlaceLane.mode)
      chain.places.scripted[record[Field.bank] | 0] = 0;
    if (group === Group.crosspoints) chain.crosspoints.apply(record, chain.time, modulation);
    else chain.groups[group]?.apply(record, chain.time, modulation);
  }

  private deliver(payload: ChainPayload): void {
    const { chain, flags } = this;
    const { record } = this.commands;
    if (payload.type === 'motion') {
      const { motion } = payload;
      this.setLane(
        modulationFor(record, motion, chain.time.sampleRate, this.followed(motion.modulator)),
      );
      return;
    }
    try {
      if (payload.type === 'script') {
        flags[ChainFlag.blame] = SCRIPT_BLAME;
        chain.script?.script.handlers.get(payload.address)?.(...payload.atoms);
      } else if (payload.type === 'coord') {
        flags[ChainFlag.blame] = 1;
        if (record[Field.bank] < chain.places.lanes.banks)
          chain.places.setList(record[Field.bank], payload.atoms);
      } else {
        const index = STAGES.indexOf(payload.stage);
        const stage = chain.stages[index];
        flags[ChainFlag.blame] = index + 1;
        for (const instance of stage ? instancesOf(stage.built) : []) {
          if (!instance.message) throw new UserError('the patch takes no messages');
          instance.message(payload.atoms, payload.offset);
        }
        if (chain.time.first && !payload.timed) stage?.reset();
        if (index === 0) chain.places.touchAll(JUMPED);
      }
    } catch (error) {
      // Bad input must not stop the show, even where the plugin did not foresee it.
      if (payload.trace) this.refuse(payload.trace, error);
      else if (!isUserError(error)) throw error;
    }
  }

  private followed(modulator: Modulator): Followed | undefined {
    if (modulator.kind !== 'follow') return undefined;
    const stage = this.chain.stages[STAGES.indexOf(modulator.stage)];
    const outputs =
      stage?.built.kind === 'signal' ? (stage.built.blocks[0].modulationOutputs ?? []) : [];
    const index = outputs.findIndex(({ name }) => name === modulator.output);
    return stage && index >= 0
      ? { ...outputs[index], values: stage.modulationOut, index }
      : undefined;
  }
}
