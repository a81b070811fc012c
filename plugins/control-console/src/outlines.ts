import type { Cues } from 'periphon-cues/service';
import type { Vector } from 'periphon/sdk';
import type { Outline } from './protocol.js';

/** An outline is worked out on each reading, so the sources take turns. */
const PER_UPDATE = 4;

/** Finer than any screen shows, and a third of the text. */
const round = (value: number): number => Number(value.toFixed(4));
const rounded = ({ x, y, z }: Vector): Vector => ({ x: round(x), y: round(y), z: round(z) });

/** The trajectories that one page shows. */
export class Outlines {
  /** The next to be read come first. */
  private sources: string[] = [];
  private sent = new Map<string, string>();

  constructor(private readonly cues: Pick<Cues, 'outline'> | undefined) {}

  watch(sources: readonly string[]): void {
    this.sources = [...sources];
    this.sent = new Map([...this.sent].filter(([source]) => sources.includes(source)));
  }

  /** Those whose turn it is, if they differ from what the page was last given. */
  changed(): Outline[] {
    const due = this.sources.splice(0, PER_UPDATE);
    this.sources.push(...due);
    return due.flatMap((source) => {
      const path = this.cues?.outline(source).map(rounded) ?? [];
      const text = JSON.stringify(path);
      if (text === this.sent.get(source)) return [];
      this.sent.set(source, text);
      return [{ source, path }];
    });
  }
}
