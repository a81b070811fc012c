import { findNamed, UserError, type Host, type ProjectInfo } from 'periphon/sdk';
import type { Address, NamedPoint, PointNaming } from '../service/index.js';
import { findLoadedProject } from '../service/index.js';

const SOURCE = /^(\/.*?)\/source\/([^/]+)(\/.+)$/;

/** Whether the text can only be a path. */
export const isPath = (text: string): boolean => /^[^\s"]*\//.test(text);

/**
 * Names a point by its path in the store, whatever the point is. A path counts from the cue file's
 * project if that has such a point, and otherwise from the top.
 */
export class Paths implements PointNaming {
  constructor(private readonly host: Pick<Host, 'controls' | 'projects'>) {}

  parse(text: string): Address {
    const owner = this.ownerOf(text)?.base;
    return {
      text,
      projects: owner ? [owner] : [],
      swappable: text.includes('/param/'),
      find: (home) => [{ name: text, paths: [this.resolve(text, home)] }],
    };
  }

  /** A source or an insert goes by its name, which outlasts a change of order. */
  pointAt(path: string, home: string): NamedPoint {
    const [, base, number, rest] = SOURCE.exec(this.withInsertNamed(path)) ?? [];
    const source = base ? this.host.projects.get(base)?.sources[Number(number) - 1] : undefined;
    const named = source ? `${base}/source/${source.name}${rest}` : this.withInsertNamed(path);
    const full = this.host.controls.canonical(named) === path ? named : path;
    return {
      name: full.startsWith(`${home}/`) ? full.slice(home.length + 1) : full,
      paths: [path],
    };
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

  /** A source's name matches in any letter case and Unicode form. */
  private withSourceNumbered(path: string): string {
    const [, base, name, rest] = SOURCE.exec(path) ?? [];
    if (!base || /^\d+$/.test(name)) return path;
    const sources = this.host.projects.get(base)?.sources ?? [];
    const source = findNamed(sources, name, 'source', (one) => one.name);
    return source ? `${base}/source/${source.number}${rest}` : path;
  }

  private ownerOf(path: string): ProjectInfo | undefined {
    if (!path.startsWith('/')) return undefined;
    return this.host.projects.list().find(({ base }) => path.startsWith(`${base}/`));
  }

  private resolve(text: string, home: string | undefined): string {
    const { controls, projects } = this.host;
    const base = text.startsWith('/') ? undefined : (home ?? projects.control?.base);
    const candidates = base === undefined ? [text] : [`${base}/${text}`, text];
    const path = candidates
      .map((one) => controls.canonical(this.withSourceNumbered(one)))
      .find((one) => controls.describe(one));
    if (path !== undefined) return path;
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
