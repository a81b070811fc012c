import { Command } from 'commander';
import { Log } from '../io/log.js';
import { checkShow } from './check-show.js';
import { print } from './print.js';

const counted = (count: number, word: string): string =>
  `${count} ${word}${count === 1 ? '' : 's'}`;

export default async function check(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon check')
    .description('Build every project of a show without playing it, and print its signal path.')
    .argument('[show]', "the show's folder", '.')
    .parse([...argv], { from: 'user' });
  const log = new Log();
  const paths = await checkShow(command.processedArgs[0] as string, log);
  if (!paths) return 1;
  const { error, warning } = log.counts;
  const verdict = error > 0 ? counted(error, 'error') : 'OK';
  print(
    [...paths, warning > 0 ? `${verdict}, ${counted(warning, 'warning')}` : verdict].join('\n\n'),
  );
  return error > 0 ? 1 : 0;
}
