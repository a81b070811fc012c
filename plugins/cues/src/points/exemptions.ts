import type { Controls } from 'periphon/sdk';

type Test = (path: string) => boolean;

/** What tells where the show has got to, or serves its setting up, and is no part of a mix. */
const NOT_THE_MIX = [
  /^automation\//,
  /^\/.*\/tails$/,
  /^system\/(test|listener)\//,
  /^(input|output|\/.*\/(source|aux))\/\d+\/clip$/,
  /^\/.*\/source\/\d+\/(state|playhead|devamp|envelope|trajectory\/(enabled|paused|played))$/,
];

/** The points that cues leave alone. Every other point is theirs to set and to capture. */
export class Exemptions {
  private readonly isolating: Test[] = [];
  private readonly uncaptured: Test[] = NOT_THE_MIX.map((pattern) => (path) => pattern.test(path));

  constructor(private readonly controls: Controls) {}

  isolate(test: Test): void {
    this.isolating.push(test);
  }

  neverCapture(test: Test): void {
    this.uncaptured.push(test);
  }

  isIsolated(path: string): boolean {
    return this.isolating.some((test) => test(path));
  }

  isCapturable(path: string): boolean {
    const declaration = this.controls.describe(path);
    if (!declaration || declaration.read) return false;
    return !this.uncaptured.some((test) => test(path)) && !this.isIsolated(path);
  }
}
