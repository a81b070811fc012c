import type { Hooks } from 'periphon/sdk';
import type { Library } from './book/library.js';
import { summaryOf } from './book/summary.js';
import type { Events } from './events.js';
import type { Underway } from './play/underway.js';
import type { Forecast } from './sounds/forecast.js';
import type { Inspector } from './sounds/inspector.js';
import type { Sounds } from './sounds/sounds.js';

interface Followers {
  readonly events: Events;
  readonly forecast: Forecast;
  readonly inspector: Inspector;
  readonly library: Library;
  readonly sounds: Sounds;
  readonly underway: Underway;
}

/** Has the sound files checked and made ready, and what is under way saved and resumed. */
export function followShow(
  hooks: Hooks,
  { events, forecast, inspector, library, sounds, underway }: Followers,
): void {
  events.subscribe((event) => {
    if (event.type === 'book') inspector.inspect(event.base);
    forecast.follow(event);
  });
  hooks.projectLoad.tap(() => forecast.soon());
  hooks.projectUnload.tap(({ base }) => sounds.forget(base));
  hooks.projectSummary.tap(({ project, lines }) => {
    const book = library.get(project.base);
    if (book) lines.push(...summaryOf(book, (sound) => inspector.lengthOf(book, sound)));
  });
  hooks.stateSaving.tap(() => underway.save());
  hooks.hostStart.tap(async () => {
    await underway.restore();
    await Promise.all([forecast.start(), inspector.beforeStart()]);
  });
  hooks.hostStop.tap(() => forecast.stop());
}
