import type { CueList, CuePlayer, Cues, Entry } from 'periphon-cues/service';

export interface Listed {
  readonly player: CuePlayer;
  readonly list: CueList;
}

/** The players whose lists have an entry that passes `test`. */
export function playersWith(cues: Cues, test: (entry: Entry) => unknown): () => Listed[] {
  let found: Listed[] | undefined;
  cues.subscribe(({ type }) => {
    if (type === 'book' || type === 'player') found = undefined;
  });
  const find = (): Listed[] => {
    if (!cues.book()?.items.cuelist.some(({ entries }) => entries.some(test))) return [];
    return cues.transport.playerStatus().flatMap(({ number }) => {
      const player = cues.transport.player(number);
      return player.list?.entries.some(test) ? { player, list: player.list } : [];
    });
  };
  return () => (found ??= find());
}

/** Goes to an entry that was planned a moment ago, unless an edit or a `select` has taken it away. */
export function goTo({ player, list }: Listed, index: number): void {
  const { cue } = list.entries[index];
  const now = player.list;
  if (now?.id !== list.id) return;
  const place =
    now.entries[index]?.cue === cue ? index : now.entries.findIndex((one) => one.cue === cue);
  if (place >= 0) player.goTo(place);
}
