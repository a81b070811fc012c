import { formatAtoms, type ControlValue, type Logger } from 'periphon/sdk';
import { titleOf } from '../book/lookup.js';
import type { Player } from '../play/player.js';
import type { Timeline } from '../play/timeline.js';
import type { Transport } from '../play/transport.js';
import type { Points } from '../points/points.js';
import type { Cue, CueEditor, Cues, NamedPoint, Order } from '../service/index.js';

interface OrderParts {
  readonly transport: Transport;
  readonly editor: CueEditor;
  readonly points: Points;
  readonly manual: Timeline;
  readonly log: Logger;
}

/** `input/1/level = -6`, which `set` takes back. */
function describePoint(points: Points, point: NamedPoint): string {
  const format = (value: ControlValue): string =>
    typeof value === 'boolean' ? String(value) : formatAtoms([value]);
  return `${point.name} = ${points.read(point).map(format).join(' ')}`;
}

/** An address that is right, yet has no points, is a sound's. */
const notPlaying = (address: string): string[] => [`${address}: that sound is not playing`];

function describePlayer(player: Player): string {
  const { list, cues, number } = player;
  if (!list) return `player ${number} has no cue list`;
  const title = (cue: Cue | undefined): string => (cue ? titleOf('cue', cue) : 'none');
  const [active, next] = [cues[player.get('active')], cues[player.next]].map(title);
  return `player ${number}, ${titleOf('cuelist', list)}: active ${active}, next ${next}`;
}

function perform(
  { transport, editor, points, manual, log }: OrderParts,
  order: Order,
  home: string | undefined,
): string | string[] | Promise<string> | undefined {
  const find = (address: string): NamedPoint[] => points.parse(address).find(home);
  const set = (text: string, values: readonly ControlValue[], wait = 0, fade = 0): string[] => {
    const address = points.parse(text);
    const writes = points.prepareStrictly(address, values, home);
    manual.writeAfter(writes, { wait, fade, label: address.text });
    return writes.length > 0 ? [] : notPlaying(text);
  };
  switch (order.verb) {
    case 'go':
      return void transport.go(order.players);
    case 'stop':
      return void (order.players === 'all'
        ? transport.masterStop()
        : transport.stop(order.players));
    case 'panic':
      return void transport.panic(order.fade);
    case 'stopcue':
      return void transport.stopCue(order.cue);
    case 'standby':
      return void transport.player(order.player).standby(order.cue);
    case 'moveby':
      return void transport.moveBy(order.count, order.players);
    case 'fades':
      return void transport.fades(order.action, order.players);
    case 'select':
      return void transport.player(order.player).select(order.list);
    case 'track':
      return void transport.player(order.player).track(order.cue);
    case 'recall':
      return void transport.player(order.player).recall(order.kind, order.item);
    case 'update':
    case 'capture':
      return editor[order.verb](order.kind, order.item);
    case 'create':
      return editor.create(order.kind, order);
    case 'duplicate':
    case 'delete':
      return editor[order.verb](order.kind, order.item);
    case 'set':
      return set(order.address, order.values, order.wait, order.fade);
    case 'copyset': {
      const values = find(order.from).flatMap((point) => points.read(point));
      return set(order.address, values);
    }
    case 'get': {
      const lines = find(order.address).map((point) => describePoint(points, point));
      return lines.length > 0 ? lines : notPlaying(order.address);
    }
    case 'log':
      // Text from outside must stay on its one line of the log.
      return void log.info(order.text.slice(0, 1000).replace(/\p{Cc}+/gu, ' '));
    case 'status':
      return transport.listed.map(describePlayer);
  }
}

/** Returns the lines of the answer. `home` stands in for the control project. */
export function runOrder(parts: OrderParts, order: Order, home?: string): ReturnType<Cues['run']> {
  const answer = perform(parts, order, home) ?? [];
  return answer instanceof Promise ? answer.then((line) => [line]) : [answer].flat();
}
