import { useEffect, useMemo, useState } from 'preact/hooks';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { call } from '../../link/calls.js';
import { state } from '../../link/state.js';
import type { OpenBook } from './selection.js';
import type { Row } from './sheet.js';
import { soundsOf, type StepKind } from './step-kinds.js';

/** A browser builds a menu of thousands slowly, and nobody reads it. */
const MOST = 100;

/** What a step's fields suggest. The likeliest comes first. */
export type Offers = Readonly<Record<NonNullable<StepKind['offers']>, readonly string[]>>;

export function useOffers({ project, sheet }: OpenBook, row: Row): Offers {
  const [files, setFiles] = useState<readonly string[]>([]);
  useEffect(() => void call('sounds', {}).then(setFiles, () => undefined), []);
  const panners = state.panners.value;
  return useMemo(() => {
    const at = sheet.rows.indexOf(row);
    const before = sheet.rows
      .slice(Math.max(0, at - MOST), at + 1)
      .flatMap(({ cue }) => soundsOf(cue));
    const declared = project.sources.filter(({ joined }) => !joined).map(({ name }) => name);
    const titles = (section: string): string[] =>
      listOf(valueAt(sheet.top, section))
        .slice(0, MOST)
        .filter((item) => item !== row.cue)
        .map((item) => textOf(valueAt(item, 'name') ?? valueAt(item, 'id')));
    return {
      files: files.slice(0, MOST),
      sounds: [...new Set([...before.reverse(), ...declared])].slice(0, MOST),
      trajectories: titles('trajectories'),
      cues: titles('cues'),
      subcues: titles('subcues'),
      panners: panners.map(({ name }) => name),
    };
  }, [sheet, row, project, files, panners]);
}
