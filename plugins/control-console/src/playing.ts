import type { Host } from 'periphon/sdk';
import type { PlayingView } from './protocol.js';

/** Finer than the page shows, and a third of the text. */
const tidy = (seconds: number): number => Number(seconds.toFixed(2));

/** Every file that plays or is paused, in every project. */
export function playingViews({
  projects,
  controls,
}: Pick<Host, 'projects' | 'controls'>): PlayingView[] {
  const loaded = projects.list().filter(({ state }) => state === 'loaded');
  return loaded.flatMap(({ base, sources }) =>
    sources.flatMap(({ number, name, kind, vacant }) => {
      const path = `${base}/source/${number}`;
      if (kind !== 'file' || vacant || !controls.describe(`${path}/remaining`)) return [];
      const state = controls.get(`${path}/state`);
      if (state === 'stopped') return [];
      const [start, end, playhead, remaining] = ['start', 'end', 'playhead', 'remaining'].map(
        (leaf) => tidy(Number(controls.get(`${path}/${leaf}`))),
      );
      const title = name === String(number) ? `Source ${number}` : name;
      return { path, name: title, paused: state === 'paused', start, end, playhead, remaining };
    }),
  );
}
