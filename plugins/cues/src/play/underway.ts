// What the cues have under way, kept in the saved state for `--resume`.
import { toProblem, type Atom, type ControlValue, type Host } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import type { SavedSeat, Sounds } from '../sounds/sounds.js';
import type { SavedFade } from './fades.js';
import type { Playback } from './playback.js';
import type { Run } from './run.js';
import type { Timeline } from './timeline.js';
import type { Transport } from './transport.js';
import type { SavedWait, Task } from './waits.js';

const POINT = 'automation/underway';
const VERSION = 1;
const SOURCE = /^(\/.*)\/source\/(\d+)(?=\/|$)/;

interface SavedTimeline {
  readonly waits: readonly SavedWait[];
  readonly fades: readonly SavedFade[];
}

interface SavedPlayer extends SavedTimeline {
  readonly number: number;
  readonly before: readonly (readonly [string, ControlValue])[];
  readonly panners: readonly (readonly [string, readonly Atom[]])[];
}

interface Saved {
  readonly version: number;
  readonly serial: number;
  readonly players: readonly SavedPlayer[];
  /** Of messages, and of a panic. */
  readonly others: readonly SavedTimeline[];
  readonly playing: readonly (readonly [string, Run])[];
  readonly moving: readonly (readonly [string, Run])[];
  readonly seats: readonly SavedSeat[];
}

interface UnderwayParts {
  readonly host: Pick<Host, 'controls' | 'log' | 'projects'>;
  readonly transport: Transport;
  readonly playback: Playback;
  readonly sounds: Sounds;
  readonly runs: { serial: number };
  readonly others: readonly Timeline[];
}

/** Turns a path into the form that is saved, or back. Undefined if its point has gone. */
type Respell = (path: string) => string | undefined;

// JSON has no infinities.
const pack = (_key: string, value: unknown): unknown =>
  value === Infinity || value === -Infinity ? { $number: String(value) } : value;
const unpack = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && '$number' in value ? Number(value.$number) : value;

function respellKeys<T>(entries: Iterable<readonly [string, T]>, respell: Respell): [string, T][] {
  return [...entries].flatMap(([old, value]): [string, T][] => {
    const path = respell(old);
    return path === undefined ? [] : [[path, value]];
  });
}

function respellTimeline({ waits, fades }: SavedTimeline, respell: Respell): SavedTimeline {
  const writes = (all: readonly Write[]): Write[] =>
    respellKeys(
      all.map((write) => [write.path, write]),
      respell,
    ).map(([path, write]) => ({ ...write, path }));
  return {
    fades: fades.map((fade) => ({ ...fade, writes: writes(fade.writes) })),
    waits: waits.map(({ memo, ...wait }) => {
      return {
        ...wait,
        memo: memo.type === 'values' ? { ...memo, writes: writes(memo.writes) } : memo,
      };
    }),
  };
}

export class Underway {
  private restored = false;

  constructor(private readonly parts: UnderwayParts) {
    parts.host.controls.provide((path) =>
      path === POINT ? { type: 'text', default: '' } : undefined,
    );
  }

  /** Sources go by their names, since project.yaml may be edited before the show resumes. */
  save(): void {
    const { host, transport, playback, sounds, runs, others } = this.parts;
    if (!this.restored) return;
    const projects = new Map(host.projects.list().map(({ base, sources }) => [base, sources]));
    const named: Respell = (path) =>
      path.replace(SOURCE, (same, base: string, number: string) => {
        const name = projects.get(base)?.[Number(number) - 1]?.name;
        return name ? `${base}/source/${name}` : same;
      });
    const timeline = ({ waits, fades }: Timeline): SavedTimeline =>
      respellTimeline({ waits: waits.save(), fades: fades.save() }, named);
    const saved: Saved = {
      version: VERSION,
      serial: runs.serial,
      players: transport.players.map(({ number, performer: { takeback, timeline: own } }) => {
        const [before, panners] = [respellKeys(takeback.values, named), [...takeback.panners]];
        return { number, before, panners, ...timeline(own) };
      }),
      others: others.map(timeline),
      playing: respellKeys(playback.playing, named),
      moving: respellKeys(playback.moving, named),
      seats: sounds.save(),
    };
    const text = JSON.stringify(saved, pack);
    if (text !== host.controls.get(POINT)) host.controls.set(POINT, text);
  }

  /** Call it once the projects have loaded. What cannot be used is a warning: the show must start. */
  async restore(): Promise<void> {
    const { controls, log } = this.parts.host;
    const text = String(controls.get(POINT));
    this.restored = true;
    try {
      if (text) await this.adopt(JSON.parse(text, unpack) as Saved);
    } catch (error) {
      log.warn(`the cues that were under way cannot be resumed: ${toProblem(error).message}`);
    }
  }

  private async adopt(saved: Saved): Promise<void> {
    const { host, transport, playback, sounds, runs, others } = this.parts;
    if (saved.version !== VERSION) throw new Error(`they have version ${saved.version}`);
    const point: Respell = (path) =>
      host.controls.describe(path) ? host.controls.canonical(path) : undefined;
    const source: Respell = (path) => point(`${path}/state`)?.slice(0, -'/state'.length);
    const revive = (
      timeline: Timeline,
      kept: SavedTimeline,
      taskOf?: (wait: SavedWait) => Task | undefined,
    ): void => {
      const { waits, fades } = respellTimeline(kept, point);
      for (const fade of fades) timeline.fades.restore(fade);
      for (const wait of waits) {
        const task = wait.memo.type === 'values' ? timeline.valuesTask(wait.memo) : taskOf?.(wait);
        if (task) timeline.waits.restore(wait, task);
      }
    };
    runs.serial = saved.serial;
    const leaving = saved.seats.map((seat) => sounds.restore(seat));
    for (const [path, run] of respellKeys(saved.playing, source)) playback.playing.set(path, run);
    for (const [path, run] of respellKeys(saved.moving, source)) playback.moving.set(path, run);
    for (const kept of saved.players) {
      const player = transport.player(kept.number);
      const { takeback, timeline } = player.performer;
      for (const [path, value] of respellKeys(kept.before, point)) takeback.values.set(path, value);
      for (const [base, patch] of kept.panners) takeback.panners.set(base, patch);
      revive(timeline, kept, player.reviver());
    }
    saved.others.forEach((kept, index) => revive(others[index], kept));
    await Promise.all(leaving);
  }
}
