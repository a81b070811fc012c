import { formatAtoms, type ControlValue } from 'periphon/sdk';
import { storeMix } from '../cues/capture.js';
import { edit } from '../cues/editor.js';
import { createItem, deleteItem, duplicateItem } from '../cues/items.js';
import { titleOf, type Cue } from '../cues/model.js';
import type { Player } from '../cues/player.js';
import type { Desk } from '../desk.js';
import { formatAddress, type AddressSet } from '../points/address.js';
import { formatPoint, type Point } from '../points/points.js';
import type { Order } from './orders.js';

/** `Input 1 Level = -6`, which `set` takes back. */
export function describePoint({ points }: Desk, point: Point): string {
  const format = (value: ControlValue): string =>
    typeof value === 'boolean' ? String(value) : formatAtoms([value]);
  return `${formatPoint(point)} = ${points.read(point).map(format).join(' ')}`;
}

function describePlayer(player: Player): string {
  const { list, cues, number } = player;
  if (!list) return `player ${number} has no cue list`;
  const title = (cue: Cue | undefined): string => (cue ? titleOf('cue', cue) : 'none');
  const [active, next] = [cues[player.get('active')], cues[player.next]].map(title);
  return `player ${number}, ${titleOf('cuelist', list)}: active ${active}, next ${next}`;
}

function copy(
  desk: Desk,
  to: readonly AddressSet[],
  from: readonly AddressSet[],
  home?: string,
): void {
  const { points, transport } = desk;
  const values = points.find(from, home).flatMap((point) => points.read(point));
  transport.write(points.prepareStrictly(to, values, home), 0, 0, '');
}

function perform(
  desk: Desk,
  order: Order,
  home: string | undefined,
): string | string[] | undefined {
  const { transport, points } = desk;
  switch (order.verb) {
    case 'go':
      return void transport.go(order.players);
    case 'stop':
      return void (order.players === 'all'
        ? transport.masterStop()
        : transport.stop(order.players));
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
      return storeMix(desk, order.verb, order.kind, order.item);
    case 'create':
      return edit(desk, (draft) => createItem(draft, order, transport.player(1).list));
    case 'duplicate':
      return edit(desk, (draft) => duplicateItem(draft, order.kind, order.item));
    case 'delete':
      return edit(desk, (draft) => deleteItem(draft, order.kind, order.item));
    case 'set': {
      const { sets, values, wait, fade } = order;
      const writes = points.prepareStrictly(sets, values, home);
      return void transport.write(writes, wait, fade, formatAddress(sets));
    }
    case 'copyset':
      return void copy(desk, order.sets, order.from, home);
    case 'get':
      return points.find(order.sets, home).map((point) => describePoint(desk, point));
    case 'log':
      return void desk.host.log.info(printable(order.text));
    case 'status':
      return transport.players.filter((p) => p.list || p.number === 1).map(describePlayer);
  }
}

/** Text from outside, made safe for one line of a log. */
export const printable = (text: string): string => text.slice(0, 1000).replace(/\p{Cc}+/gu, ' ');

/** Returns the lines of the answer. */
export function runOrder(desk: Desk, order: Order, home?: string): string[] {
  return [perform(desk, order, home) ?? []].flat();
}
