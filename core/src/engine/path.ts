import type { Layout } from '../sdk/index.js';
import { Wires, type Arena, type Bus } from './arena.js';
import { ChainFlag } from './chain-memory.js';
import { Room, type RoomOptions } from './room.js';
import type { Stage } from './stages.js';
import type { BlockTime } from './time.js';

/** Whether a layout's speakers are channels 1 to n, with nothing for the room to do. */
function isPlain({ speakers, channels }: Layout, options?: RoomOptions): boolean {
  const untouched = speakers.every(
    ({ channel, trim, delay }, i) => channel === i + 1 && trim === 0 && delay === 0,
  );
  return (
    untouched && channels === speakers.length && !options?.align.delay && !options?.align.level
  );
}

interface Step {
  readonly stage: Stage;
  readonly blame: number;
  readonly room: Room | undefined;
}

/** The way from a bus, through some patches, to system outputs. */
export class Path {
  /** Where the path has got to. */
  private end: Bus | undefined;
  private readonly steps: Step[] = [];
  private wires: Wires | undefined = undefined;

  constructor(
    private readonly arena: Arena,
    private readonly flags: Int32Array,
    start?: Bus,
  ) {
    this.end = start;
  }

  /** Returns the bus that follows the stage. */
  append(stage: Stage, blame: number, sampleRate: number, options?: RoomOptions): Bus {
    const { layout } = stage.built;
    const room =
      layout && !isPlain(layout, options)
        ? new Room(this.arena, stage.output, layout, sampleRate, options)
        : undefined;
    this.steps.push({ stage, blame, room });
    return (this.end = room?.output ?? stage.output);
  }

  connect(channels: readonly number[], output: Bus): this {
    const { end } = this;
    const pairs = end
      ? channels.flatMap((to, from) => (to > 0 ? [[end.at(from), output.at(to - 1)] as const] : []))
      : [];
    this.wires = new Wires(this.arena, pairs);
    return this;
  }

  /** Returns false if a panner gave gains that were not finite. */
  process(time: BlockTime): boolean {
    const { steps, flags } = this;
    let finite = true;
    for (let i = 0; i < steps.length; i++) {
      flags[ChainFlag.blame] = steps[i].blame;
      if (!steps[i].stage.process(time)) finite = false;
      steps[i].room?.process();
    }
    flags[ChainFlag.blame] = 0;
    this.wires?.add();
    return finite;
  }

  /** The first stage whose last block was not finite. */
  culprit(): number | undefined {
    return this.steps.find(({ stage }) => stage.output.sanitize())?.blame;
  }
}
