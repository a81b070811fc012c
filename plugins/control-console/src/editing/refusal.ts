import { toProblem, type Problem } from 'periphon/sdk';

const MOST_SHOWN = 3;
/** Messages are written to follow a file and a line. One that opens with a name keeps its case. */
const OPENING_WORD = /^(?:the|there|that|this|an?|cannot|no|too|more|only) /;

/** Why something was refused, to stand beside a field. The file's line is left out: it was never saved. */
export function refusalOf(error: unknown): string {
  const { reasons } = Object(error) as { reasons?: readonly Problem[] };
  return (reasons?.length ? reasons : [toProblem(error)])
    .slice(0, MOST_SHOWN)
    .map(({ message, fix }) =>
      `${message.replace(OPENING_WORD, (word) => word[0].toUpperCase() + word.slice(1))}. ${fix ?? ''}`.trim(),
    )
    .join('\n');
}
