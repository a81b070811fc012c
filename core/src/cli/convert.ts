import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { convertConfigs, type Converted } from '../show/conversion.js';
import { refuseExisting, shown, writeText, writing } from '../show/new-files.js';
import { isFolder } from '../show/disk.js';
import { isYaml } from '../show/places.js';
import { Problems } from '../sdk/problems.js';
import { isInsideShow } from '../show/show-files.js';
import { formatProblem, UserError } from '../sdk/index.js';
import { print } from './print.js';

const HELP = `
Given a show folder, it converts am_config.txt to periphon.yaml, and each project's config to a
.yaml file beside it. Given a file, it converts that one. The text files are never changed. Where
both forms exist, a show uses the YAML.

Examples:
  periphon convert my-show                    convert in place
  periphon convert my-show --out new-show     make a converted copy of the whole show
  periphon convert Dome_config.txt --out -    print one config as YAML`;

const FORCE = 'Add --force to replace what is there, or choose another place with --out.';

/** Everything but the text configs that were converted. */
function copyShow(from: string, to: string, files: readonly Converted[]): void {
  const left = new Set([path.join(from, '.git'), ...files.flatMap((file) => [file.from, file.to])]);
  const modules = path.join(from, 'node_modules');
  const filter = (file: string): boolean =>
    !left.has(file) && file !== modules && fs.existsSync(file);
  writing(to, () => {
    // Links are followed so that the copy stands alone, but those of packages may run in circles.
    fs.cpSync(from, to, { recursive: true, dereference: true, filter });
    if (isFolder(modules)) fs.cpSync(modules, path.join(to, 'node_modules'), { recursive: true });
  });
}

function write(files: readonly Converted[]): void {
  for (const { from, to, yaml } of files) {
    writeText(to, yaml);
    print(`${shown(from)} -> ${shown(to)}`);
  }
}

function writeCopy(files: readonly Converted[], show: string, out: string, force: boolean): void {
  if (isInsideShow(show, out)) {
    throw new UserError(
      `${shown(out)} lies inside the show, and would be copied into itself`,
      'Choose a folder outside it, or leave out --out to convert in place.',
    );
  }
  const isVacant = isFolder(out) && fs.readdirSync(out).length === 0;
  if (!force && !isVacant) refuseExisting([out], FORCE);
  copyShow(show, out, files);
  write(files.map((file) => ({ ...file, to: path.join(out, path.relative(show, file.to)) })));
  print(`The show's other files were copied. Next: periphon check ${shown(out)}`);
}

export default async function convert(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon convert')
    .description("Write configs in Asset Manager's text syntax as YAML.")
    .argument('<show>', 'a show folder, or one config file')
    .option('-o, --out <path>', 'a folder, a .yaml file, or - to print')
    .option('-f, --force', 'replace files that exist')
    .addHelpText('after', HELP)
    .parse(argv, { from: 'user' });
  const [given] = command.args;
  const { out, force = false } = command.opts<{ out?: string; force?: boolean }>();
  const isOneFile = out !== undefined && (out === '-' || isYaml(out));
  const whole = isFolder(given) && !isOneFile;

  const problems = new Problems();
  const files = convertConfigs(given, whole, problems);
  for (const warning of problems.warnings) console.error(formatProblem(warning, 'warning: '));
  problems.throwIfAny();

  const [first] = files;
  if (out === '-') {
    process.stdout.write(first.yaml);
  } else if (out === undefined || (whole && path.resolve(out) === path.resolve(given))) {
    if (!force)
      refuseExisting(
        files.map(({ to }) => to),
        FORCE,
      );
    write(files);
    print('Where both forms exist, a show uses the YAML. Remove the text once it is checked.');
  } else if (whole) {
    writeCopy(files, path.resolve(given), path.resolve(out), force);
  } else {
    if (!isOneFile && path.extname(out) && !isFolder(out)) {
      throw new UserError(`${out} would not be read as YAML`, 'End its name with .yaml.');
    }
    const to = isOneFile ? out : path.join(out, path.basename(first.to));
    if (!force) refuseExisting([to], FORCE);
    write([{ ...first, to }]);
  }
  return 0;
}
