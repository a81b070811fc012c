import { PlaceLane } from '../graph/place-lanes.js';
import { GAIN, type Script, type ScriptedSource, type Tap } from '../graph/script.js';
import { BLOCK_FRAMES } from '../sdk/index.js';
import type { Bus } from './arena.js';
import { StripLane } from './commands.js';
import { JUMPED, MOVED, type Lanes } from './lanes.js';
import type { Places } from './places.js';
import type { Sources } from './sources.js';
import type { BlockTime } from './time.js';

/** By lane, the largest change in a block that counts as movement, and so is not smoothed. */
const LARGEST_STEP = Float64Array.of(0, 5, 5, 0.1, 0.1, 0.1, 0.1, 0.1, Infinity, 3);

function deliver(taps: readonly Tap[], bus: Bus): void {
  for (let i = 0; i < taps.length; i++) {
    bus.buffers[taps[i].channel].set(taps[i].samples);
    taps[i].samples.fill(0);
  }
}

/** Calls a project's script once a block, and carries its sound and movement into the chain. */
export class ScriptRunner {
  private readonly block = { frames: BLOCK_FRAMES, frame: -0, time: -0 };

  constructor(
    readonly script: Script,
    private readonly buses: { readonly inputs: Bus; readonly out: Bus; readonly aux: Bus },
    private readonly sources: Sources,
    private readonly levels: Lanes,
    private readonly places: Places,
  ) {}

  /** Returns false if it made samples that are not finite. */
  process(time: BlockTime): boolean {
    const { script, buses, block, sources } = this;
    const { input } = script.taps;
    const { buffers } = sources.signals;
    for (let i = 0; i < input.length; i++)
      input[i].samples.set(buses.inputs.buffers[input[i].channel]);
    for (let i = 0; i < script.sources.length; i++)
      script.sources[i].signal.set(buffers[script.sources[i].index]);
    block.frame = time.frame - time.epoch;
    block.time = block.frame / time.sampleRate;
    if (block.frame >= 0) script.instance?.process?.(block);
    for (let i = 0; i < script.sources.length; i++) {
      const source = script.sources[i];
      buffers[source.index].set(source.signal);
      sources.audible[source.index] = 1;
      this.move(source);
    }
    deliver(script.taps.out, buses.out);
    deliver(script.taps.aux, buses.aux);
    return !(sources.signals.sanitize() || buses.out.sanitize() || buses.aux.sanitize());
  }

  private move(source: ScriptedSource): void {
    const { asked, index } = source;
    const { places } = this;
    if (source.list) places.setList(index, source.list);
    source.list = undefined;
    if (asked[PlaceLane.mode] >= 0) places.scripted[index] = 1;
    let moved = false;
    for (let i = 0; i < asked.length; i++) {
      if (Math.abs(asked[i]) < 1e12 || (i === GAIN && asked[i] < 0)) {
        const lanes: Lanes = i === GAIN ? this.levels : places.lanes;
        const lane = index * lanes.width + (i === GAIN ? StripLane.level : i);
        let step = Math.abs(asked[i] - lanes.values[lane]);
        if (i === PlaceLane.azimuth) step = Math.abs(step - 360 * Math.round(step / 360));
        if (asked[i] !== lanes.values[lane])
          lanes.touch(index, source.moving && step <= LARGEST_STEP[i] ? MOVED : JUMPED);
        lanes.hold(lane);
        lanes.values[lane] = asked[i];
        moved = true;
      }
      asked[i] = NaN;
    }
    source.moving = moved;
  }
}
