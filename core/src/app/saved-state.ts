import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { PointState } from '../control/point.js';
import { ControlStore } from '../control/store.js';
import { CEILING } from '../control/system-points.js';
import { HostHooks } from '../kernel/hooks.js';
import { LIMITS, toProblem, type Frames, type Hertz, type Logger } from '../sdk/index.js';
import { eachInSlices, giveWay } from '../sdk/slices.js';
import type { ShowConfig } from '../show/model.js';
import type { Carry } from './carry.js';
import type { ShowHost } from './host.js';
import { JsonList, JsonMap, parseJson } from './json-pieces.js';
import { compacted, renumbered, type Recipe } from './recipe.js';
import { CLOCK } from './tokens.js';

const VERSION = 1;
const SAVE_MS = 250;
/** Playheads move even when nothing is written. */
const MOST_IDLE_SAVES = 8;

export interface SavedState {
  readonly version: number;
  readonly sampleRate: Hertz;
  /** The clock goes on from here, so playheads, fades and modulators do too. */
  readonly frame: Frames;
  readonly points: readonly (readonly [string, PointState])[];
  /** What the show's config said, so that an edit since then can take effect. */
  readonly configured: { readonly masterLevel: number; readonly autoload: readonly string[] };
  /** In the order they were loaded. */
  readonly projects: readonly {
    readonly base: string;
    readonly recipe: Recipe;
    readonly carry: Carry;
  }[];
}

export function stateFile(show: string): string {
  return path.join(show, '.periphon', 'state.json');
}

/** A state that cannot be used is a warning: a show that restarts by itself must still start. */
export async function readState(
  file: string,
  sampleRate: Hertz,
  log: Logger,
): Promise<SavedState | undefined> {
  if (!fs.existsSync(file))
    return void log.info('there is no saved state, so the show starts afresh');
  try {
    if (fs.statSync(file).size > LIMITS.stateBytes)
      throw new Error(`it is over the limit of ${LIMITS.stateBytes / 2 ** 20} MB`);
    const json = parseJson(fs.readFileSync(file, 'utf8')) as Partial<SavedState> | null;
    if (json?.version !== VERSION)
      throw new Error(`it has version ${json?.version}, and this host reads ${VERSION}`);
    const state = (await import('./saved-state-shape.js')).checkState(json);
    if (state.sampleRate !== sampleRate) throw new Error(`it was saved at ${state.sampleRate} Hz`);
    return state;
  } catch (error) {
    const aside = `${file}.unread`;
    await fs.promises.copyFile(file, aside).catch(() => undefined);
    const fix = `The show starts afresh. The file is kept as ${aside}.`;
    return void log.warn({
      message: `cannot resume: ${toProblem(error).message}`,
      fix,
      origin: { file },
    });
  }
}

/** In place of `autoload`. */
export async function resume(host: ShowHost, state: SavedState): Promise<void> {
  const { projects, log } = host;
  const [store, show] = [host.resolve(ControlStore), host.show.config];
  const { configured } = state;
  store.restore(state.points);
  if (configured.masterLevel !== show.masterLevel) store.set('system/level', show.masterLevel);
  const loads = state.projects.map(({ base, recipe, carry }) =>
    projects
      .start(base, { recipe: renumbered(recipe), carry })
      .catch(projects.get(base) ? log.caught : log.refused),
  );
  await Promise.all(loads);
  const added = autoloaded(show).filter((base) => !configured.autoload.includes(base));
  await Promise.all(added.map((base) => projects.start(base).catch(log.refused)));
}

function autoloaded({ projects }: ShowConfig): string[] {
  return projects.filter(({ autoload }) => autoload).map(({ base }) => base);
}

/** Keeps the state file up to date. */
export class StateKeeper {
  private readonly timer = setInterval(() => this.tick(), SAVE_MS);
  private saving: Promise<void> | undefined;
  private saved: readonly unknown[] = [];
  private idle = 0;
  private notBefore = 0;
  private failing = false;

  constructor(
    private readonly host: ShowHost,
    private readonly file: string,
  ) {}

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.saving;
    await this.save();
  }

  private tick(): void {
    const marks = [
      this.host.resolve(ControlStore).revision,
      ...this.host.projects.all.map(({ recipe }) => recipe),
    ];
    const changed = marks.some((mark, i) => mark !== this.saved[i]);
    if (
      this.saving ||
      performance.now() < this.notBefore ||
      (!changed && ++this.idle < MOST_IDLE_SAVES)
    )
      return;
    [this.saved, this.idle] = [marks, 0];
    this.saving = this.save().finally(() => (this.saving = undefined));
  }

  private async save(): Promise<void> {
    await giveWay();
    const started = performance.now();
    this.host.resolve(HostHooks).stateSaving.call(undefined);
    const text = await this.capture();
    // A large state is written out for a twentieth of the time. A busy machine makes any look large.
    const pause = Math.min(20 * (performance.now() - started), (MOST_IDLE_SAVES - 1) * SAVE_MS);
    this.notBefore = started + pause;
    try {
      await fs.promises.mkdir(path.dirname(this.file), { recursive: true });
      await writeFileAtomic(this.file, text);
      this.failing = false;
    } catch (error) {
      const fix =
        'The show plays on, but --resume will not find this state. --state names another file.';
      if (!this.failing)
        this.host.log.warn({
          message: `cannot save the state: ${toProblem(error).message}`,
          fix,
        });
      this.failing = true;
    }
  }

  /** A `SavedState` of this instant. Its long lists are written out in slices. */
  private async capture(): Promise<Buffer> {
    const { host } = this;
    const { projects } = host;
    const [clock, show] = [host.resolve(CLOCK), host.show.config];
    const head = {
      version: VERSION,
      sampleRate: clock.sampleRate,
      frame: clock.now,
      configured: { masterLevel: show.masterLevel, autoload: autoloaded(show) },
    } satisfies Partial<SavedState>;
    const { paths, states } = host.resolve(ControlStore).snapshot();
    const parts = projects.all.map((project) => ({
      owns: project.owns,
      base: project.entry.base,
      place: projects.active.indexOf(project),
      recipe: project.recipe,
      carry: project.carryOutline(),
      configured: project.build?.configured,
      states: new JsonList(),
    }));

    const points = new JsonList();
    await eachInSlices(paths, (path, i) => {
      const owner = parts.find(({ owns }) => owns(path));
      if (path !== CEILING && !path.startsWith('system/test/'))
        (owner?.states ?? points).add([path, states[i]]);
    });
    const saved = new JsonList();
    for (const part of parts.sort((a, b) => a.place - b.place)) {
      if (part.place < 0 || !part.carry) continue;
      const configured = new JsonMap();
      for (const given of part.configured ? Object.values(part.configured) : []) {
        await giveWay();
        await eachInSlices(Object.keys(given), (key) => configured.add(key, given[key]));
      }
      await giveWay();
      // One that waits to be mended has no build, and its outline is all of it.
      const rest = part.configured && { configured, states: part.states };
      const carry = new JsonMap({ ...part.carry, ...rest });
      saved.add(new JsonMap({ base: part.base, recipe: compacted(part.recipe), carry }));
    }
    await giveWay();
    return Buffer.concat(new JsonMap({ ...head, points, projects: saved }).finish());
  }
}
