import type { Cues } from 'periphon-cues/service';
import type { Cancel, Frames, Host } from 'periphon/sdk';
import { DAY_MS, midnightBefore, occurrences } from './calendar.js';
import { goTo, playersWith, type Listed } from './lists.js';

const LOOK_MS = 1000;
/** A clock that moves on by more than this has been set, or the machine has slept. */
const LEAP_MS = 60_000;
/** One that is set back by less than this waits until it has caught up, so that nothing goes twice. */
const SET_BACK_MS = 3_600_000;

/** Fires the entries that have a `time`, by the clock on the wall. */
export class DailyCues {
  private readonly listed: () => Listed[];
  /** A date that stands in for the real one, and the frame on which it was set. */
  private pretended: { moment: number; frame: Frames } | undefined;
  /** All before this moment has been planned. */
  private planned: number | undefined;
  private base: string | undefined;
  private looking: Cancel | undefined;
  /** Rises when what was planned no longer stands. */
  private epoch = 0;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'log' | 'mode'>,
    private readonly cues: Cues,
  ) {
    this.listed = playersWith(cues, ({ daily }) => daily);
  }

  /** Call it once the show has started, and when its lists may have changed. */
  wake(): void {
    const { clock } = this.host;
    if (this.listed().length > 0) this.looking ??= clock.at(clock.now, () => this.look());
  }

  /** With no moment, it goes back to the real date. */
  pretend(moment: number | undefined): void {
    this.pretended = moment === undefined ? undefined : { moment, frame: this.host.clock.now };
    this.looking?.();
    this.planned = this.looking = undefined;
    this.epoch++;
    this.wake();
  }

  /** When `clock.now` is heard. A render has no date until it is given one. */
  private get moment(): number | undefined {
    const { clock, mode } = this.host;
    if (!this.pretended && mode !== 'run') return undefined;
    const real = Date.now();
    const { moment, frame } = this.pretended ?? { moment: real, frame: clock.frameAt(real) };
    return moment + (1000 * (clock.now - frame)) / clock.sampleRate;
  }

  private look(): void {
    const [{ clock }, now, all, { epoch }] = [this.host, this.moment, this.listed(), this];
    const frameOf = (later: number): Frames => clock.now + (later * clock.sampleRate) / 1000;
    if (now === undefined || all.length === 0)
      return void (this.planned = this.looking = undefined);
    this.looking = clock.at(frameOf(LOOK_MS), () => this.look());
    const [late, base] = [now - (this.planned ?? -Infinity), this.cues.book()?.base];
    const isUnbroken = late < LEAP_MS && late > -SET_BACK_MS && base === this.base;
    const from = isUnbroken ? now - late : now;
    [this.planned, this.base] = [Math.max(from, now + LOOK_MS), base];
    for (const listed of all) {
      if (!isUnbroken) this.catchUp(listed, now);
      for (const { index, moment } of occurrences(listed.list.entries, from, this.planned))
        clock.at(frameOf(moment - now), () => this.epoch === epoch && goTo(listed, index));
    }
  }

  /** After a start in mid-day. A list that loops has no top, so it looks back into the week. */
  private catchUp({ player, list }: Listed, now: number): void {
    const from = list.loop ? now - 7 * DAY_MS : midnightBefore(now);
    const last = occurrences(list.entries, from, now).at(-1)?.index;
    if (last === undefined) return;
    const next = list.entries.findIndex(({ daily }, index) => daily && index > last);
    if (player.active >= last && (next < 0 || player.active < next)) return;
    this.host.log.info(`time of day: list ${list.id} tracks through cue ${list.entries[last].cue}`);
    player.trackTo(last + 1);
  }
}
