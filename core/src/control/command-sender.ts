import { Field, Op, RECORD_LENGTH } from '../engine/commands.js';
import { shapeOf } from '../engine/fade-curve.js';
import type { Frames } from '../sdk/index.js';
import type { PointState, Route } from './point.js';

/** For state that a thread is to have from its first block. */
export const AT_ONCE = -Infinity;

type Fields = Partial<Record<Exclude<keyof typeof Field, 'target'>, number>>;

/** Writes the engine's command records. */
export class CommandSender {
  private readonly record = new Float64Array(RECORD_LENGTH);

  constructor(private readonly engine: { send(record: Float64Array, payload?: unknown): void }) {}

  send(targets: readonly number[], fields: Fields, payload?: unknown): void {
    const { record } = this;
    record[Field.op] = fields.op ?? Op.payload;
    record[Field.due] = fields.due ?? AT_ONCE;
    record[Field.group] = fields.group ?? 0;
    record[Field.bank] = fields.bank ?? 0;
    record[Field.lane] = fields.lane ?? 0;
    record[Field.from] = fields.from ?? 0;
    record[Field.to] = fields.to ?? 0;
    record[Field.start] = fields.start ?? 0;
    record[Field.end] = fields.end ?? 0;
    record[Field.shape] = fields.shape ?? 0;
    for (const target of targets) {
      record[Field.target] = target;
      this.engine.send(record, payload);
    }
  }

  lane(
    { target, group, bank, lane }: Route,
    { value, fade, motion }: PointState,
    due: Frames,
  ): void {
    const targets = [target];
    if (motion) this.send(targets, { due, group, bank, lane }, { type: 'motion', motion });
    else if (fade)
      this.send(targets, { op: Op.fade, due, group, bank, lane, ...fade, shape: shapeOf(fade) });
    else this.send(targets, { op: Op.set, due, group, bank, lane, to: Number(value) });
  }
}
