import { toProblem, type Problem } from 'periphon/sdk';

const MOST_SHOWN = 3;

/** Why something was refused, to stand beside a field. The file's line is left out: it was never saved. */
export function refusalOf(error: unknown): string {
  const { reasons } = Object(error) as { reasons?: readonly Problem[] };
  return (reasons?.length ? reasons : [toProblem(error)])
    .slice(0, MOST_SHOWN)
    .map(({ message, fix }) =>
      `${message.replace(/^./, (first) => first.toUpperCase())}. ${fix ?? ''}`.trim(),
    )
    .join('\n');
}
