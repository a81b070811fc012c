import type { CueList, CuePlayer, Cues } from 'periphon-cues/service';
import { parseTimecode, type Logger, type Seconds } from 'periphon/sdk';
import type { Options } from '../options.js';
import { secondsOf, type FrameRate, type TimecodeEvent } from '../service/index.js';
import type { Timeline } from '../timeline.js';
import { goTo, playersWith, type Listed } from './lists.js';
import { placeAt, type Due } from './place.js';

/** Going back by this much more than it may have freewheeled is a rewind, and not a pause. */
const REWIND: Seconds = 1;

/** Soonest first. */
export function timedEntries({ entries }: CueList, rate: FrameRate): Due[] {
  return entries
    .flatMap(({ at }, index) =>
      at ? { index, time: secondsOf(parseTimecode(at, 'at'), rate) } : [],
    )
    .sort((a, b) => a.time - b.time);
}

/** Fires the entries that have an `at`, and brings each list to its place after a jump. */
export class TimedCues {
  private readonly listed: () => Listed[];
  private readonly known = new WeakMap<CueList, { rate: FrameRate; timed: Due[] }>();
  /** All before this has been planned. In a pass it only rises, so nothing goes twice. */
  private planned: Seconds = -Infinity;
  /** The project whose lists were last brought to their places. */
  private base: string | undefined;
  /** Follows that tracking has dropped, which the time code fires in their place. */
  private readonly follows = new Map<CuePlayer, Due>();

  constructor(
    private readonly cues: Cues,
    private readonly timeline: Timeline,
    private readonly options: Options,
    private readonly log: Logger,
  ) {
    this.listed = playersWith(cues, ({ at }) => at);
  }

  onEvent(event: TimecodeEvent): void {
    if (event.type === 'pass') this.locate(event.from);
    if (event.type === 'park') this.locate(event.at);
    if (event.type !== 'tick') return;
    if (this.cues.book()?.base !== this.base) this.locate(this.planned);
    const [from, until] = [this.planned, this.timeline.timeAt(event.until) ?? -Infinity];
    this.planned = Math.max(from, until);
    for (const listed of this.listed()) {
      const isNear = ({ time }: Due): boolean => time >= from && time < until;
      const follow = this.follows.get(listed.player);
      if (follow && isNear(follow))
        this.plan(listed, follow, (active) => active === follow.index - 1);
      // The operator may have taken it early.
      for (const due of this.timedOf(listed.list).filter(isNear))
        this.plan(listed, due, (active) => active !== due.index);
    }
  }

  private plan(listed: Listed, { index, time }: Due, fits: (active: number) => boolean): void {
    this.timeline.when(time, () => {
      if (this.options.isOn('cues') && fits(listed.player.active)) goTo(listed, index);
    });
  }

  private timedOf(list: CueList): Due[] {
    const { rate } = this.timeline;
    const known = this.known.get(list);
    const timed = known?.rate === rate ? known.timed : timedEntries(list, rate);
    this.known.set(list, { rate, timed });
    return timed;
  }

  private locate(time: Seconds): void {
    const isRewind = time < this.planned - this.options.number('freewheel') - REWIND;
    [this.planned, this.base] = [time, this.cues.book()?.base];
    for (const { player, list } of this.options.isOn('cues') ? this.listed() : []) {
      const { last, next, follow } = placeAt(list.entries, this.timedOf(list), time);
      const isInPlace = player.active >= last && player.active < next;
      if (isInPlace && !(isRewind && last >= 0)) continue;
      const deck = last < 0 ? next : last + 1;
      const cue = list.entries.at(deck)?.cue;
      this.log.info(
        `time code: list ${list.id} tracks to ${cue === undefined ? 'its end' : `cue ${cue}`}`,
      );
      player.trackTo(deck);
      if (follow) this.follows.set(player, follow);
      else this.follows.delete(player);
    }
  }
}
