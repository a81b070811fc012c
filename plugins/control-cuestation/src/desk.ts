import type { Host, ProjectInfo } from 'periphon/sdk';
import { Changes } from './cues/changes.js';
import { Library } from './cues/library.js';
import { Transport } from './cues/transport.js';
import { runOrder } from './do/run-order.js';
import type { Order } from './do/orders.js';
import { Mappings } from './osc/mappings.js';
import { Blobs } from './points/blobs.js';
import { Points } from './points/points.js';
import { renumbering } from './points/renumbering.js';
import { familiesOf, Strips } from './points/strips.js';
import { Trajectories } from './trajectories/trajectories.js';

/** The parts of the plugin, for each other's use. */
export class Desk {
  readonly points: Points;
  readonly blobs: Blobs;
  readonly strips: Strips;
  readonly library: Library;
  readonly trajectories: Trajectories;
  readonly changes: Changes;
  readonly transport: Transport;
  readonly mappings: Mappings;
  /** Each loaded project, as it was last built. */
  private readonly builds = new Map<string, ProjectInfo>();

  constructor(readonly host: Host) {
    this.points = new Points(host);
    this.blobs = new Blobs(host.projects);
    this.strips = new Strips(host);
    this.library = new Library(host, this.points);
    this.trajectories = new Trajectories(host, (base, id) => {
      const book = this.library.get(base) ?? this.library.current;
      return book?.items.trajectory.find((trajectory) => trajectory.id === id);
    });
    this.changes = new Changes(host.controls, () => this.trajectories.moving);
    this.transport = new Transport(this);
    this.mappings = new Mappings(this);
    this.library.onChange = (book, previous) => {
      if (previous) this.transport.changeBook(book, previous);
      this.mappings.changeBook(book);
    };
  }

  /** Takes in a project that was loaded or rebuilt. */
  adopt(project: ProjectInfo): void {
    const { base } = project;
    const { host, trajectories, transport, changes } = this;
    const before = this.builds.get(base);
    this.builds.set(base, project);
    const renumber = before && renumbering(before, project);
    if (renumber) {
      trajectories.release(base);
      const performers = transport.players.map(({ performer }) => performer);
      for (const part of [changes, ...performers, ...transport.timelines]) part.renumber(renumber);
    }
    if (!before) changes.settle(host.controls.written(`${base}/`));
    this.strips.refresh(familiesOf(base));
    this.library.load(project);
    if (renumber || !before) trajectories.resume(base);
  }

  release({ base }: ProjectInfo): void {
    this.builds.delete(base);
    this.library.put(base);
    this.trajectories.release(base);
    this.strips.forget(familiesOf(base));
  }

  /** Returns what to tell whoever asked. `home` is the project that `Bus` means. */
  run(order: Order, home?: string): string[] {
    return runOrder(this, order, home);
  }
}
