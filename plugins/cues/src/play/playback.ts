import type { Host } from 'periphon/sdk';
import { rekey, type Renumbering } from '../points/renumbering.js';
import type { PlaybackVerb } from '../service/index.js';
import type { Trajectories } from '../trajectories/trajectories.js';

/** Starts and stops sources for the players. A source answers to the one that started it last. */
export class Playback {
  /** A player's number, by the path of each source that it has set playing, or moving. */
  private readonly playing = new Map<string, number>();
  private readonly moving = new Map<string, number>();

  constructor(
    private readonly host: Pick<Host, 'controls' | 'messages'>,
    private readonly trajectories: Trajectories,
  ) {}

  send(source: string, verb: PlaybackVerb, player: number): void {
    const { controls, messages } = this.host;
    if (verb !== 'stop') this.playing.set(source, player);
    else if (this.playing.get(source) === player) this.playing.delete(source);
    if (!controls.describe(`${source}/state`)) return;
    messages.send({ address: `${source}/${verb}`, args: [], sender: { name: 'a cue' } });
  }

  /** The player is starting the source's trajectory. */
  claimMotion(source: string, player: number): void {
    this.moving.set(source, player);
  }

  /** Puts the source at the end of its trajectory, if the player started that. */
  finishMotion(source: string, player: number): void {
    if (this.moving.get(source) === player) this.trajectories.finish(source);
  }

  /** Stops the trajectories and the sources that a player has started. */
  stop(player: number): void {
    for (const [source, owner] of this.moving) {
      if (owner !== player) continue;
      this.moving.delete(source);
      this.trajectories.stop(source);
    }
    for (const [source, owner] of this.playing) {
      if (owner === player) this.send(source, 'stop', player);
    }
  }

  /** Every trajectory, whoever started it. */
  stopMotions(): void {
    for (const source of this.trajectories.sources) this.trajectories.stop(source);
  }

  renumber(renumber: Renumbering): void {
    for (const owners of [this.playing, this.moving]) rekey(owners, renumber);
  }
}
