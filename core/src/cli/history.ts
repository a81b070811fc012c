import { Command } from 'commander';
import path from 'node:path';
import { newErrors } from '../app/trial-check.js';
import { UserError } from '../sdk/index.js';
import { Problems, ProblemsError } from '../sdk/problems.js';
import { bytesOf, revisionOf } from '../show/document-file.js';
import { History } from '../show/edit/history.js';
import { editableFile, save } from '../show/edit/save.js';
import { locateShow, type ShowLocation } from '../show/show.js';
import { textOfBytes } from '../show/text.js';
import { numberOption } from './open-show.js';
import { print } from './print.js';

interface Options {
  readonly print?: number;
  readonly restore?: number;
  readonly force?: boolean;
}

function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return shifted.toJSON()?.slice(0, 19).replace('T', ' ') ?? '';
}

function list(history: History): string {
  const versions = history.list();
  if (versions.length === 0) return 'Periphon has changed no file of this show.';
  const rows = [
    ['Version', 'Until', 'File', 'What came next'],
    ...versions.map(({ id, time, file, summary }) => [`${id}`, localTime(time), file, summary]),
  ];
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i])).join('  '));
  const table = lines.map((line) => line.replaceAll('\n', ' ').trimEnd()).join('\n');
  return `${table}\n\n--print <version> shows one, and --restore <version> brings it back.`;
}

async function restore(show: ShowLocation, id: number, force: boolean): Promise<string> {
  const { file: name, bytes } = new History(show.folder).read(id);
  // The history may have come with someone else's show, so only a link of the show's leads out of it.
  const isBelow =
    !path.isAbsolute(name) && /^[^.].*\.(ya?ml|txt)$/i.test(name) && !/[/\\]\./.test(name);
  const named = editableFile(show.folder, name, isBelow ? [path.join(show.folder, name)] : []);
  const revision = revisionOf(bytesOf(named));
  if (revision === revisionOf(bytes)) return `${name} is already as in version ${id}.`;
  const errors = force ? [] : await newErrors(show.file, named.file, bytes);
  const message = `version ${id} would break the show, so nothing was changed`;
  if (errors.length > 0)
    throw new ProblemsError([...errors, { message, fix: '--force restores it all the same.' }]);
  save({ ...named, show: show.folder, revision, bytes, summary: `restored version ${id}` });
  const kept = new History(show.folder).list()[0].id;
  return (
    `${bytes ? `Restored ${name}` : `Removed ${name}, as it did not exist then`}. ` +
    `What it held is now version ${kept}.\nA running show takes it up at its next reload.`
  );
}

export default async function history(argv: readonly string[]): Promise<number> {
  const version = numberOption({ min: 1, integer: true });
  const command = new Command('periphon history')
    .description("List, print and restore the versions that edits of a show's files have replaced.")
    .argument('[show]', "the show's folder", '.')
    .option('--print <version>', 'print a version', version)
    .option('--restore <version>', 'put a version back, and keep the present one', version)
    .option('--force', 'restore it even if `periphon check` would find a new error')
    .parse([...argv], { from: 'user' });
  const options = command.opts<Options>();
  const problems = new Problems();
  const show = locateShow(command.processedArgs[0] as string, problems);
  problems.throwIfAny();
  if (!show) return 1;
  if (options.restore) print(await restore(show, options.restore, options.force === true));
  else if (options.print) {
    const { file, bytes } = new History(show.folder).read(options.print);
    if (!bytes) throw new UserError(`${file} did not exist until version ${options.print} ended`);
    print(textOfBytes(Buffer.from(bytes), file).replace(/\n$/, ''));
  } else print(list(new History(show.folder)));
  return 0;
}
