import { didYouMean, parseAtom } from 'periphon/sdk';
import type {
  Atom,
  Cancel,
  Frames,
  Host,
  Problem,
  ProjectInfo,
  Seconds,
  Vector,
} from 'periphon/sdk';
import type { TrackerSettings } from './settings.js';

/** Below a source: the tracker that it follows, `none`, or nothing to leave it to the config. */
export const TRACKER_POINT = 'tracker';
const LOST_AFTER: Seconds = 1;
const AXES = ['x', 'y', 'z'] as const;

/** An ID, or a name in any letter case. */
const keyOf = (tracker: Atom): Atom =>
  typeof tracker === 'number' ? tracker : tracker.trim().normalize().toLowerCase();

/** Moves the control project's sources with their trackers. */
export class Trackers {
  private readonly names = new Map<number, string>();
  /** Of the trackers that are followed: when each was last seen, and the watch for its loss. */
  private readonly seen = new Map<number, { frame: Frames; watch?: Cancel }>();
  private followers: { readonly base: string; readonly sources: Map<Atom, string[]> } | undefined;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls' | 'log'>,
    private settings: TrackerSettings,
  ) {}

  /** Call it when the config, the sources or one of their `tracker` points may have changed. */
  refresh(settings = this.settings): void {
    this.settings = settings;
    this.followers = undefined;
  }

  name(id: number, name: string): void {
    this.names.set(id, name);
  }

  move(project: ProjectInfo, id: number, place: Vector): void {
    const { frame, smoothing } = this.settings;
    const [followers, name] = [this.followersIn(project), this.names.get(id)];
    const keys = name === undefined ? [id] : [id, keyOf(name)];
    const sources = keys.flatMap((key) => followers.get(key) ?? []);
    if (sources.length === 0) return;
    const metres = frame.toLayout(place);
    // Each fade starts from where the last had got to, which evens out jitter as a low-pass would.
    for (const source of sources) {
      for (const axis of AXES)
        this.host.controls.set(`${source}/${axis}`, metres[axis] / project.radius, smoothing);
    }
    this.notice(id);
  }

  /** The config's lines that name a source which the project lacks. */
  strays({ base, sources }: ProjectInfo): Problem[] {
    const known = new Set(sources.flatMap(({ number, name }) => [number, keyOf(name)]));
    return this.settings.pairings
      .filter(({ source }) => !known.has(keyOf(source)))
      .map(({ source, origin }) => ({
        message: `${base} has no source "${source}" to follow this tracker`,
        fix: `${didYouMean(
          String(source),
          sources.map(({ name }) => name),
        )}If a cue plays a sound of that name, it will follow.`,
        origin,
      }));
  }

  private followersIn({ base, sources }: ProjectInfo): Map<Atom, string[]> {
    if (this.followers?.base === base) return this.followers.sources;
    const { pairings, follow } = this.settings;
    const paired = new Map(pairings.map(({ source, tracker }) => [keyOf(source), tracker]));
    const followers = new Map<Atom, string[]>();
    for (const { number, name } of sources.filter(({ panned, vacant }) => panned && !vacant)) {
      const path = `${base}/source/${number}`;
      const chosen = String(this.host.controls.get(`${path}/${TRACKER_POINT}`));
      const usual = { id: number, name, none: undefined }[follow];
      const tracker = chosen
        ? parseAtom(chosen)
        : (paired.get(keyOf(name)) ?? paired.get(number) ?? usual);
      if (tracker === undefined || chosen === 'none') continue;
      followers.set(keyOf(tracker), [...(followers.get(keyOf(tracker)) ?? []), path]);
    }
    this.followers = { base, sources: followers };
    return followers;
  }

  private notice(id: number): void {
    const { clock, log } = this.host;
    const state = this.seen.get(id) ?? { frame: 0 };
    this.seen.set(id, state);
    state.frame = clock.now;
    if (state.watch) return;
    const title = (): string =>
      `tracker ${id}${this.names.has(id) ? ` "${this.names.get(id)}"` : ''}`;
    const look = (): void => {
      const due = state.frame + LOST_AFTER * clock.sampleRate;
      state.watch = due > clock.now ? clock.at(due, look) : undefined;
      if (!state.watch) log.warn(`${title()} is lost; its sources hold still`);
    };
    log.info(`following ${title()}`);
    look();
  }
}
