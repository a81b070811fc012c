import fs from 'node:fs';
import path from 'node:path';
import { Command, Option } from 'commander';
import { refuseExisting, writeText } from '../show/new-files.js';
import { LAYOUT_PRESETS, speakerMesh, UserError, type Layout } from '../sdk/index.js';
import { mirror } from './layout/entries.js';
import { report } from './layout/report.js';
import { openSubject } from './layout/subject.js';
import { drawLayout } from './layout/svg.js';
import type { WalkOptions } from './layout/walk.js';
import { numberOption } from './open-show.js';
import { print } from './print.js';

interface Options extends WalkOptions {
  readonly project?: string;
  readonly svg?: string;
  readonly mirror?: boolean;
  readonly force?: boolean;
  readonly walk?: boolean;
}

const HELP = `
Presets: ${LAYOUT_PRESETS.join(', ')}
Files:   Periphon .yaml, IEM .json, SpatGRIS .xml, SSR .asd, .ambdec, .csv

Examples:
  periphon layout hall.xml --svg hall.svg
  periphon layout hall.csv --mirror --out hall.yaml
  periphon layout my-show --walk`;

const extensionOf = (file: string): string => path.extname(file).toLowerCase();

function parse(argv: readonly string[]): Command {
  return new Command('periphon layout')
    .description(
      'Print the speakers of a layout, draw or convert it, or play noise on each in turn.',
    )
    .argument('[layout...]', "a preset, a layout file or a show's folder (default: this folder)")
    .option('--project <name>', 'which project of a show; by default the first that loads')
    .option('--svg <file>', 'draw the rig, with its triangles and coverage')
    .option(
      '-o, --out <file>',
      'convert it to .yaml or IEM .json; with --walk, a .wav to play into',
    )
    .option('--force', 'let --out replace a layout file')
    .option('--mirror', 'swap left and right first')
    .option('--walk', 'play pink noise on each speaker in turn')
    .addOption(
      new Option('--device <name>', 'for --walk, as `periphon devices` lists it').conflicts('out'),
    )
    .option(
      '--step <seconds>',
      'for --walk, the time each takes',
      numberOption({ min: 0.1, max: 600 }),
      1,
    )
    .option('--level <dB>', 'for --walk', numberOption({ min: -90, max: 0 }), -20)
    .addOption(new Option('--loop', 'for --walk: go round until stopped').conflicts('out'))
    .addHelpText('after', HELP)
    .parse([...argv], { from: 'user' });
}

/** Before anything is read or written, so that a slip in one option leaves nothing half done. */
function checkOptions(command: Command, { svg, out, walk }: Options): void {
  const stray = ['device', 'step', 'level', 'loop'].find(
    (name) => !walk && command.getOptionValueSource(name) === 'cli',
  );
  if (stray) throw new UserError(`--${stray} does nothing without --walk`, 'Add --walk.');
  if (svg !== undefined && extensionOf(svg) !== '.svg') {
    throw new UserError(`--svg cannot write "${svg}"`, 'Give it a name that ends in .svg.');
  }
  if (
    out !== undefined &&
    !(walk ? ['.wav'] : ['.yaml', '.yml', '.json']).includes(extensionOf(out))
  ) {
    const fix = 'Name a .yaml or .json file to convert the layout, or a .wav file with --walk.';
    throw new UserError(`--out cannot write "${out}"`, fix);
  }
}

async function convert(layout: Layout, file: string, force = false): Promise<string> {
  const { toIem, toYaml } = await import('./layout/export.js');
  const { text, leftOut } = (extensionOf(file) === '.json' ? toIem : toYaml)(layout);
  const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
  if (!force && !(isFile && fs.readFileSync(file, 'utf8') === text)) {
    refuseExisting([file], 'Choose another name, or add --force to replace it.');
  }
  writeText(file, text);
  return `Wrote ${file}.${leftOut.length > 0 ? ` That format has no place for ${leftOut.join(', ')}.` : ''}`;
}

export default async function layoutCommand(argv: readonly string[]): Promise<number> {
  const command = parse(argv);
  const options = command.opts<Options>();
  checkOptions(command, options);
  // `ring 8` needs no quotes.
  const subject = await openSubject(command.args.join(' ') || '.', options.project);
  const layout = options.mirror ? mirror(subject.layout) : subject.layout;
  const mesh = speakerMesh(layout);

  const lines = options.walk ? [] : [report(layout, mesh)];
  if (options.out !== undefined && !options.walk) {
    lines.push(await convert(layout, options.out, options.force));
  }
  if (options.svg !== undefined) {
    writeText(options.svg, drawLayout(layout, mesh));
    lines.push(`Wrote ${options.svg}.`);
  }
  for (const line of lines) print(line);
  if (!options.walk) return 0;
  const { walk } = await import('./layout/walk.js');
  return walk({ ...subject, layout }, options);
}
