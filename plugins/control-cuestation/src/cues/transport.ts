import { boolean, float, UserError } from 'periphon/sdk';
import type { PointDeclaration, Seconds } from 'periphon/sdk';
import type { Desk } from '../desk.js';
import type { FadeAction, Players } from '../do/orders.js';
import type { Write } from '../points/points.js';
import { PLAYERS, type Book } from './model.js';
import { Player, POSITION } from './player.js';
import { Timeline } from './timeline.js';

/** How many recalls one Go may set off at the same instant, through follows and `do` steps. */
const MAX_CHAIN = 500;

const count = (initial: number): PointDeclaration =>
  float({ min: -1, max: 1e9, default: initial, interval: 1 });

const READINGS = new Map<string, (player: Player) => number>([
  ['list', (player) => player.list?.id ?? -1],
  ['size', (player) => player.list?.entries.length ?? 0],
  ['next', (player) => player.next],
  ['next/cue', (player) => player.cues[player.next]?.id ?? -1],
]);

/** The cue list players, and the Automation points that show them. */
export class Transport {
  private readonly byNumber = new Map<number, Player>();
  /** For waits and fades that came in messages, and belong to no player. */
  private readonly loose: Timeline;
  private depth = 0;
  private chain = 0;

  constructor(private readonly desk: Desk) {
    const { controls } = desk.host;
    this.loose = new Timeline(desk.host);
    controls.provide((path) => this.declare(path));
    controls.subscribe(({ path, value }) => {
      const [, number, leaf] = /^automation\/(\d+)\/(.*)/.exec(path) ?? [];
      const player = number ? this.player(Number(number)) : undefined;
      if (leaf === 'enabled') player?.performer.timeline[value ? 'resume' : 'pause']();
    });
  }

  /** Those that have a list in the cue file, or have been used. */
  get players(): Player[] {
    const named = this.desk.library.current?.items.cuelist.map(({ player }) => player ?? 1) ?? [];
    const numbers = [...new Set([1, ...named, ...this.byNumber.keys()])];
    return numbers.sort((a, b) => a - b).map((number) => this.player(number));
  }

  get timelines(): Timeline[] {
    return [...this.players.map(({ performer }) => performer.timeline), this.loose];
  }

  player(number: number): Player {
    const player = this.byNumber.get(number) ?? new Player(this.desk, number);
    this.byNumber.set(number, player);
    return player;
  }

  /** Runs a recall, unless recalls are setting each other off without end. */
  nest(recall: () => void): void {
    this.chain = this.depth === 0 ? 0 : this.chain + 1;
    if (this.chain > MAX_CHAIN) {
      throw new UserError(
        'too many cues set each other off with no time between',
        'Put a "wait" or a "follow" time in the loop.',
      );
    }
    this.depth++;
    try {
      recall();
    } finally {
      this.depth--;
    }
  }

  go(who: Players): void {
    const all = this.players.filter(({ next }) => next >= 0);
    for (const player of who === 'all' ? all : [this.player(who)]) player.go();
  }

  moveBy(steps: number, who: Players): void {
    const all = this.players.filter(({ list }) => list);
    for (const player of who === 'all' ? all : [this.player(who)]) player.moveBy(steps);
  }

  fades(action: FadeAction, who: Players): void {
    for (const player of who === 'all' ? this.players : [this.player(who)]) player.fades(action);
    if (who === 'all') this.loose[action]();
  }

  stop(who: Players): void {
    for (const player of who === 'all' ? this.players : [this.player(who)]) player.stop();
  }

  /** Every player, wait, fade and trajectory, and the sound files of the project that has the cues. */
  masterStop(): void {
    const { host, library, trajectories } = this.desk;
    this.stop('all');
    this.loose.stop();
    trajectories.sources.forEach((source) => trajectories.stop(source));
    const project = library.current
      ? host.projects.get(library.current.base)
      : host.projects.control;
    for (const { number, kind } of project?.sources ?? []) {
      const source = `${project?.base}/source/${number}`;
      if (kind === 'file') this.player(1).performer.playback(source, 'stop');
    }
  }

  /** Sets points by hand. Those that go away during the wait are left out. */
  write(writes: readonly Write[], wait: Seconds, fade: Seconds, label: string): void {
    const { controls } = this.desk.host;
    const apply = (seconds: Seconds): void => {
      const present = wait > 0 ? writes.filter(({ path }) => controls.describe(path)) : writes;
      this.loose.write(present, seconds, label);
    };
    this.loose.after(
      wait,
      () => apply(fade),
      () => apply(0),
    );
  }

  changeBook(book: Book | undefined, previous: Book): void {
    for (const player of this.players) player.changeBook(book, previous);
  }

  private declare(path: string): PointDeclaration | undefined {
    if (path === 'automation/view') return { type: 'text', default: '', read: () => this.view() };
    if (path === 'automation/remaining') {
      const read = (): number => Math.ceil(Math.max(...this.timelines.map((t) => t.remaining)));
      return { ...count(0), read };
    }
    const [, number, leaf] = /^automation\/([1-9]\d*)\/(.*)/.exec(path) ?? [];
    if (!(Number(number) <= PLAYERS)) return undefined;
    if (leaf === 'enabled') return boolean({ default: true });
    const reading = READINGS.get(leaf);
    if (reading) return { ...count(-1), read: () => reading(this.player(Number(number))) };
    const initial = Object.entries(POSITION).find(([key]) => key === leaf)?.[1];
    return initial === undefined ? undefined : count(initial);
  }

  /** What the console shows. */
  private view(): string {
    const index = (value: number): number | null => (value < 0 ? null : value);
    const shown = this.players.filter(({ list, number }) => list || number === 1);
    const players = shown.map((player) => ({
      number: player.number,
      list: player.list ? player.list.name || `List ${player.list.id}` : null,
      cues: player.cues.map(({ id, name }) => ({ id, name })),
      active: index(player.get('active')),
      next: index(player.next),
    }));
    return JSON.stringify({ players, fades: this.timelines.flatMap(({ fades }) => fades) });
  }
}
