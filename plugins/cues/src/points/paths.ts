import { UserError, type Host, type ProjectInfo } from 'periphon/sdk';
import type { Address, NamedPoint, PointNaming } from '../service/index.js';
import { findLoadedProject } from '../service/index.js';
import { sourcesNamed, type SoundFinder } from './sources.js';

const SOURCE = /^(\/.*?)\/source\/([^/]+)(\/.+)$/;

/** Whether the text can only be a path. */
export const isPath = (text: string): boolean => /^[^\s"]*\//.test(text);

/**
 * Names a point by its path in the store, whatever the point is. A path counts from the cue file's
 * project if that has such a point, and otherwise from the top.
 */
export class Paths implements PointNaming {
  constructor(
    private readonly host: Pick<Host, 'controls' | 'projects'>,
    private readonly sounds: SoundFinder,
  ) {}

  parse(text: string): Address {
    const owner = this.ownerOf(text)?.base;
    return {
      text,
      projects: owner ? [owner] : [],
      swappable: text.includes('/param/'),
      find: (home) => this.resolve(text, home).map((path) => ({ name: text, paths: [path] })),
    };
  }

  /** A source or an insert goes by its name, which outlasts a change of order. */
  pointAt(path: string, home: string): NamedPoint {
    const [, base, number, rest] = SOURCE.exec(this.withInsertNamed(path)) ?? [];
    const source = base ? this.host.projects.get(base)?.sources[Number(number) - 1] : undefined;
    const named = source ? `${base}/source/${source.name}${rest}` : this.withInsertNamed(path);
    const sound = source && this.sounds.soundOn(base, source.name);
    const usual = this.host.controls.canonical(named) === path ? named : path;
    const full = sound ? `${base}/source/${sound}${rest}` : usual;
    return {
      name: full.startsWith(`${home}/`) ? full.slice(home.length + 1) : full,
      paths: [path],
    };
  }

  isOfSound(path: string): boolean {
    const [, base, number] = SOURCE.exec(path) ?? [];
    const source = base ? this.host.projects.get(base)?.sources[Number(number) - 1] : undefined;
    return source?.joined === true && this.sounds.soundOn(base, source.name) !== undefined;
  }

  private withInsertNamed(path: string): string {
    const project = path.includes('/insert/') ? this.ownerOf(path) : undefined;
    for (const { path: place, label } of project?.inserts ?? []) {
      const prefix = `${project?.base}/${place}/`;
      if (label && path.startsWith(prefix))
        return `${prefix.replace(/\d+\/$/, '')}${label}/${path.slice(prefix.length)}`;
    }
    return path;
  }

  /** A name may stand for several sources, or for none while no such sound is playing. */
  private expand(path: string): string[] {
    const [, base, name, rest] = SOURCE.exec(path) ?? [];
    const project = base && !/^\d+$/.test(name) ? this.host.projects.get(base) : undefined;
    const sources = project && sourcesNamed(project, name, this.sounds);
    const paths = sources?.map((source) => source + rest) ?? [path];
    return paths.map((one) => this.host.controls.canonical(one));
  }

  private ownerOf(path: string): ProjectInfo | undefined {
    if (!path.startsWith('/')) return undefined;
    return this.host.projects.list().find(({ base }) => path.startsWith(`${base}/`));
  }

  private resolve(text: string, home: string | undefined): string[] {
    const { controls, projects } = this.host;
    const base = text.startsWith('/') ? undefined : (home ?? projects.control?.base);
    const candidates = base === undefined ? [text] : [`${base}/${text}`, text];
    const paths = candidates
      .map((one) => this.expand(one))
      .find((all) => all.every((one) => controls.describe(one)));
    if (paths) return paths;
    const owner = this.ownerOf(candidates[0]);
    if (owner) findLoadedProject(projects, owner.base);
    throw new UserError(
      `this show has no control point "${text}"`,
      isPath(text) || !text.includes(' ')
        ? 'Give a path like source/rain/gain or output/1/level. `periphon check` lists the sources.'
        : 'Give a path like source/rain/gain, or install the plugin that reads such addresses.',
    );
  }
}
