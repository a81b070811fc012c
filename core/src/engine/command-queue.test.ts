import { describe, expect, it } from 'vitest';
import { blockTime, randomNumbers } from '../../../test/support/engine.js';
import { openQueue } from '../runtime/wiring.js';
import { CommandReader, SEQUENCE } from './command-queue.js';
import { Field, Op, RECORD_LENGTH } from './commands.js';
import { Lanes } from './lanes.js';

function queue() {
  const [writer, end] = openQueue();
  const write = (fields: Partial<Record<keyof typeof Field, number>>, payload?: string) => {
    const record = new Float64Array(RECORD_LENGTH);
    for (const [name, value] of Object.entries(fields))
      record[Field[name as keyof typeof Field]] = value;
    writer.write(record, payload);
  };
  return { writer, write, reader: new CommandReader<string>(end) };
}

describe('the command queue', () => {
  it('keeps the order of commands that are due at once', () => {
    const { write, reader } = queue();
    const sent = [1, 2, 3, 4, 5, 6];
    for (const to of sent) write({ due: -Infinity, to });
    reader.pull();
    const got = [];
    while (reader.next(blockTime())) got.push(reader.record[Field.to]);
    expect(got).toEqual(sent);
  });

  it('loses nothing of a burst larger than its ring, and hands it out in order', () => {
    const { writer, write, reader } = queue();
    const random = randomNumbers(5);
    const sent = Array.from({ length: 20_000 }, (_, to) => ({
      due: 64 * Math.floor(Math.abs(random()) * 50),
      to,
    }));
    sent.forEach((fields) =>
      write({ ...fields, op: fields.to % 97 ? Op.set : Op.payload }, `${fields.to}`),
    );
    do reader.pull();
    while (!writer.flush());
    reader.pull();
    const got = [];
    for (const time = blockTime(); time.block < 50; time.step()) {
      while (reader.next(time))
        got.push([64 * time.block, reader.record[Field.to], reader.payload]);
    }
    writer.close();
    expect(got).toEqual(
      sent
        .sort((a, b) => a.due - b.due)
        .map(({ due, to }) => [due, to, to % 97 ? undefined : `${to}`]),
    );
  });

  it('lets the later of two writes to a lane win, even when it is due first', () => {
    const { writer, write, reader } = queue();
    write({ due: 640, to: 1 });
    write({ due: 64, to: 2 });
    reader.pull();
    const lanes = new Lanes(1, [0]);
    const order = [];
    for (const time = blockTime(); time.block < 20; time.step()) {
      while (reader.next(time))
        order.push(reader.record[SEQUENCE], lanes.apply(reader.record, time) ?? lanes.values[0]);
    }
    writer.close();
    expect(order).toEqual([2, 2, 1, 2]);
  });
});
