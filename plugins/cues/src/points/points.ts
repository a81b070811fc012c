import { UserError, type ControlValue, type Host } from 'periphon/sdk';
import type {
  Address,
  Assignment,
  NamedPoint,
  PointNaming,
  Sound,
  Sources,
} from '../service/index.js';
import { isPath, Paths } from './paths.js';
import { findSources, type SoundFinder } from './sources.js';
import { fromStore, toStore, unitOf } from './values.js';

/** A value that has been checked, and can go into the store. */
export interface Write {
  readonly path: string;
  readonly value: ControlValue;
  readonly fadeable: boolean;
}

/** Turns addresses into the store's points and written values into its values, and back. */
export class Points {
  private readonly paths: Paths;

  constructor(
    private readonly host: Pick<Host, 'controls' | 'projects'>,
    private readonly sounds: SoundFinder,
    private readonly namings: PointNaming[] = [],
  ) {
    this.paths = new Paths(host, sounds);
  }

  /** For checking a project's new book, in which the sounds of its old one count for nothing. */
  without(base: string): Points {
    const { sounds } = this;
    const others: SoundFinder = {
      find: () => [],
      knows: (project, name) => project !== base && sounds.knows(project, name),
      soundOn: (project, source) => sounds.soundOn(project, source),
    };
    return new Points(this.host, others, this.namings);
  }

  /** The sources on which a sound of that name is playing, oldest first. */
  soundsOf({ project, name }: Sound): string[] {
    return this.sounds.find(project, name);
  }

  /** The store's path of each source and playing sound that a step names. */
  sources(sources: Sources, home?: string): string[] {
    return findSources(this.host.projects, this.sounds, sources, home);
  }

  addNaming(naming: PointNaming): void {
    this.namings.push(naming);
  }

  parse(text: string): Address {
    for (const naming of isPath(text) ? [] : this.namings) {
      const address = naming.parse(text);
      if (address) return address;
    }
    return this.paths.parse(text);
  }

  addressOf({ address, sources }: Assignment): Address {
    if (!sources) return this.parse(address);
    const find = (home?: string): NamedPoint[] =>
      this.sources(sources, home).map((source) => {
        const point = this.paths.pointAt(`${source}/${address}`, home ?? '');
        if (this.host.controls.describe(point.paths[0])) return point;
        throw new UserError(`this show has no control point "${point.name}"`);
      });
    const projects = sources.project ? [sources.project] : [];
    return { text: address, projects, swappable: address.startsWith('param/'), find };
  }

  /** The name to write in the cue file of `home`. */
  at(path: string, home: string): NamedPoint {
    // Another naming would give a sound's source by its number, which is not the sound's to keep.
    for (const naming of this.paths.isOfSound(path) ? [] : this.namings) {
      const point = naming.pointAt(path, home);
      if (point) return point;
    }
    return this.paths.pointAt(path, home);
  }

  /** A value of the store, as it is written for that point. */
  written(point: NamedPoint, value: ControlValue): ControlValue {
    return fromStore(unitOf(point, this.host.controls.describe(point.paths[0])), value);
  }

  /** The store's value for each of its paths. With `settled`, a fade counts as having ended. */
  stored({ paths }: NamedPoint, settled = false): ControlValue[] {
    const { controls } = this.host;
    const target = (path: string): number | undefined => controls.fadeOf(path)?.to;
    return paths.map((path) => (settled ? target(path) : undefined) ?? controls.get(path));
  }

  /** Like `stored`, as they are written. */
  read(point: NamedPoint, settled = false): ControlValue[] {
    return this.stored(point, settled).map((value) => this.written(point, value));
  }

  /**
   * Checks values against points, and changes nothing. When values run out the last is used again;
   * points that do not exist use theirs up.
   */
  prepare(points: readonly NamedPoint[], values: readonly ControlValue[]): Write[] {
    let next = 0;
    return points.flatMap((point) => {
      const { name, paths } = point;
      const taken =
        next < values.length
          ? values.slice(next, next + paths.length)
          : values.slice(-paths.length);
      next += paths.length;
      if (taken.length < paths.length) {
        const many = paths.map((path) => path.slice(path.lastIndexOf('/') + 1)).join(' and ');
        throw new UserError(`${name} needs a value${paths.length > 1 ? ` for ${many}` : ''}`);
      }
      const declaration = this.host.controls.describe(paths[0]);
      if (!declaration) return [];
      const stepped = declaration.type !== 'float' || declaration.rebuild;
      const fadeable = !stepped && declaration.interval !== 1;
      return paths.map((path, i) => {
        return { path, value: toStore(point, declaration, taken[i]), fadeable };
      });
    });
  }

  /** `prepare` for what a person wrote, where a missing point or a spare value is a mistake. */
  prepareStrictly(address: Address, values: readonly ControlValue[], home?: string): Write[] {
    const writes = this.prepare(address.find(home), values);
    // A sound that is not playing has no points.
    if (values.length <= writes.length || writes.length === 0) return writes;
    throw new UserError(
      `there are ${values.length} values for "${address.text}", which takes ${writes.length}`,
      'Put text that has spaces in quotes.',
    );
  }
}
