// What MSC does to the cues.
import { roundCueNumber, type Book, type Cue, type Cues } from 'periphon-cues/service';
import { parseAtom, UserError, type Host } from 'periphon/sdk';
import type { ShowCommand } from './codec.js';
import { Pauses, playedBy } from './pause.js';

export class ShowControl {
  private readonly pauses: Pauses;

  constructor(
    host: Pick<Host, 'controls' | 'projects'>,
    private readonly cues: Cues,
  ) {
    this.pauses = new Pauses(host);
  }

  obey({ action, cue, list, number }: ShowCommand): void {
    const { transport } = this.cues;
    switch (action) {
      case 'go':
      case 'timed_go':
        if (cue === undefined) return transport.go(this.playerOf(list));
        return transport.player(this.playerOf(list, 1)).start(this.find(cue).id);
      case 'stop':
      case 'resume': {
        const verb = action === 'stop' ? 'pause' : 'resume';
        if (cue !== undefined) return this.pauses[verb](playedBy(this.book, this.find(cue)));
        transport.fades(verb, 'all');
        return this.pauses[verb]();
      }
      case 'load':
        if (cue === undefined) throw new UserError("MSC's LOAD names no cue");
        return transport.player(this.playerOf(list)).standby(this.find(cue).id);
      case 'go_off':
        if (cue === undefined) return transport.stop(this.playerOf(list));
        return transport.stopCue(this.find(cue).id);
      case 'fire':
        return transport.player(1).recall('subcue', number ?? 0);
      case 'all_off':
        return transport.panic();
      case 'reset':
        transport.masterStop();
        return transport.moveBy(-Infinity, 'all');
      case 'standby+':
      case 'standby-':
        return transport.moveBy(action === 'standby+' ? 1 : -1, this.playerOf(list));
      case 'sequence+':
      case 'sequence-':
        return this.skipSequence(action === 'sequence+' ? 1 : -1, this.playerOf(list));
      case 'set':
      case 'restore':
        throw new UserError(
          `MSC's ${action.toUpperCase()} does nothing here`,
          `Map it under "controls" in the cue file: midi: msc ${[action, number].join(' ').trim()}`,
        );
    }
  }

  private get book(): Book {
    const book = this.cues.book();
    if (book) return book;
    throw new UserError('no loaded project has cues', 'Give it a cues.yaml: see docs/cues.md.');
  }

  /** A number that is no ID, such as 1.2.3, may be a cue's name. */
  private find(text: string): Cue {
    const [{ items }, atom] = [this.book, parseAtom(text)];
    const id = typeof atom === 'number' && roundCueNumber(atom) === atom ? atom : undefined;
    const cue =
      items.cue.find((one) => one.id === id) ?? items.cue.find(({ name }) => name === text);
    if (cue) return cue;
    throw new UserError(`MSC names cue ${text}, which the show does not have`);
  }

  /** Desks always send a list, so in a show without lists any will do. */
  private playerOf(list: string | undefined, otherwise?: number): number {
    if (list === undefined) return 1;
    const [{ items }, { transport }, id] = [this.book, this.cues, parseAtom(list)];
    if (items.cuelist.length === 0) return 1;
    if (!items.cuelist.some((one) => one.id === id))
      throw new UserError(`MSC names list ${list}, which the show does not have`);
    const numbers = transport.playerStatus().map(({ number }) => number);
    const player = numbers.find((number) => transport.player(number).list?.id === id) ?? otherwise;
    if (player !== undefined) return player;
    throw new UserError(
      `MSC names list ${list}, which no player runs`,
      'Give the list a "player".',
    );
  }

  /** A sequence is the cues that share a whole number. The first of the next goes on deck. */
  private skipSequence(way: 1 | -1, player: number): void {
    const { transport } = this.cues;
    const status = transport.playerStatus().find(({ number }) => number === player);
    const wholes = status?.cues.map(({ id }) => Math.floor(id)) ?? [];
    const deck = status?.next ?? wholes.length;
    let to = deck;
    while (to in wholes && wholes[to] === wholes[deck]) to += way;
    if (way < 0 && deck === wholes.length) to--;
    if (!(to in wholes)) return;
    while (way < 0 && wholes[to - 1] === wholes[to]) to--;
    transport.moveBy(to - deck, player);
  }
}
