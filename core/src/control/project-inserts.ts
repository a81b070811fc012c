import type { ChainReport, ChainSpec, PatchReport } from '../graph/chain-spec.js';
import { insertsOf, sourceId, type InsertSlot } from '../graph/slots.js';

/** An insert of a build, and where messages find it. */
export interface PlacedInsert {
  /** Below the project's base, by numbers: `source/2/insert/1`. */
  readonly path: string;
  readonly slot: InsertSlot;
  readonly patch: PatchReport;
}

export function placeInserts(spec: ChainSpec, { sources, patches }: ChainReport): PlacedInsert[] {
  const slots = insertsOf({
    ...spec,
    sources: [...spec.sources, ...spec.seats.flatMap((seat) => seat ?? [])],
  });
  if (slots.length === 0) return [];
  const numbered = new Map(
    sources.flatMap(({ name, number, vacant }) =>
      vacant ? [] : [[sourceId(name), `source/${number}`]],
    ),
  );
  const reports = new Map(patches.map((patch) => [patch.id, patch]));
  return slots.flatMap((slot) => {
    const patch = reports.get(slot.id);
    return patch
      ? { path: `${numbered.get(slot.owner) ?? slot.owner}/insert/${slot.place}`, slot, patch }
      : [];
  });
}

/** A path at or below an insert, in its parts. */
export function splitInsertPath(
  path: string,
): { owner: string; which: string; leaf: string } | undefined {
  const match = /^((?:source|mix)\/[^/]+|panner|aux|project)\/insert\/([^/]+)\/(.*)$/s.exec(path);
  return match ? { owner: match[1], which: match[2], leaf: match[3] } : undefined;
}
