import path from 'node:path';
import { Log } from '../../io/log.js';
import { PluginRegistry } from '../../kernel/registry.js';
import type { Layout, ProjectInfo } from '../../sdk/index.js';
import { didYouMean, LAYOUT_PRESETS, UserError } from '../../sdk/index.js';
import { Problems } from '../../sdk/problems.js';
import { loadLayout } from '../../show/layout.js';
import type { ShowConfig } from '../../show/model.js';
import { isFolder } from '../../show/disk.js';
import { createShowFiles } from '../../show/show-files.js';
import { loadShow, SHOW_FILES } from '../../show/show.js';

/** The speakers that `periphon layout` was asked about. */
export interface Subject {
  readonly layout: Layout;
  /** The hardware output of each channel. Undefined where a transform mixes the speakers down. */
  readonly outputs: readonly number[] | undefined;
  readonly show?: ShowConfig;
}

/** Builds the project, since a panner may get its speakers from `msg =` lines. */
async function build(show: ShowConfig, base: string): Promise<ProjectInfo | undefined> {
  const [{ ShowHost }, { OfflineClock }, { createCheckEngine }] = await Promise.all([
    import('../../app/host.js'),
    import('../../control/offline-clock.js'),
    import('../../runtime/check-engine.js'),
  ]);
  const log = new Log();
  const clock = new OfflineClock(show.sampleRate);
  const host = new ShowHost({ mode: 'check', show, log, clock, engine: createCheckEngine(log) });
  try {
    await host.configure();
    await host.projects.load(base);
    return host.projects.get(base)?.info();
  } finally {
    await host.stop();
  }
}

async function fromShow(folder: string, wanted: string | undefined): Promise<Subject> {
  const problems = new Problems();
  const show = loadShow(folder, problems);
  problems.throwIfAny();
  const projects = show?.projects ?? [];
  const entry =
    wanted === undefined
      ? (projects.find(({ base }) => base === show?.controlProject) ??
        projects.find(({ autoload }) => autoload) ??
        projects.at(0))
      : projects.find(({ base, name }) => [base, base.slice(1), name].includes(wanted));
  const bases = projects.map(({ base }) => base);
  const choose = `Choose with --project among ${bases.join(', ')}.`;
  if (!show || !entry) {
    if (wanted === undefined || bases.length === 0) throw new UserError('the show has no projects');
    throw new UserError(`the show has no project "${wanted}"`, didYouMean(wanted, bases) + choose);
  }
  const project = await build(show, entry.base);
  const layout = project?.layout ?? project?.stages.find(({ stage }) => stage === 'panner')?.layout;
  if (!layout) {
    const fix = bases.length > 1 ? choose : 'Give its Panner section a `layout =` line.';
    throw new UserError(`the project ${entry.base} places no speakers`, fix, entry.origin);
  }
  return {
    show,
    layout: { ...layout, name: `${entry.name} (${layout.name})` },
    outputs: project?.layout && project.pannerChannels.map((output) => show.outputs[output - 1]),
  };
}

/** `given` is a preset, a layout file, or a show's folder or config. */
export async function openSubject(given: string, project: string | undefined): Promise<Subject> {
  const isShow = isFolder(given) || SHOW_FILES.includes(path.basename(given));
  if (isShow && !LAYOUT_PRESETS.includes(given)) return fromShow(given, project);
  if (project !== undefined) {
    throw new UserError(
      `--project needs a show, and "${given}" is none`,
      "Name the show's folder.",
    );
  }
  const folder = process.cwd();
  const layout = await loadLayout(
    { value: given, origin: { file: 'periphon layout' } },
    createShowFiles({ show: folder, folders: [] }),
    (extension) => new PluginRegistry({ folder, plugins: [] }).layoutFormats(extension),
  );
  return { layout, outputs: Array.from({ length: layout.channels }, (_, i) => i + 1) };
}
