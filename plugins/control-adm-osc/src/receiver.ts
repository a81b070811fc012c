import { didYouMean, isPattern, matchPattern, UserError, withControlProject } from 'periphon/sdk';
import type { Host, Message, ProjectInfo } from 'periphon/sdk';
import type { Points } from './points.js';
import { OBJECT, SCENE, valuesFor, type Field, type Properties } from './properties.js';

type Match = readonly [name: string, fields: readonly Field[]];

/** Where a message lands: its address without the last part, and the start of its points' paths. */
interface Target {
  readonly address: string;
  readonly points: string;
  /** Answers a query for a name that nobody has set. */
  readonly name?: string;
}

const SYSTEM: Target = { address: '/adm', points: 'system' };

function select(properties: Properties, pattern: string): Match[] {
  const fields = properties.get(pattern);
  if (fields) return [[pattern, fields]];
  return isPattern(pattern) ? [...properties].filter(([name]) => matchPattern(pattern, name)) : [];
}

function objectsOf({ base, sources }: ProjectInfo, pattern: string): Target[] {
  const matches = isPattern(pattern)
    ? sources.filter(({ number }) => matchPattern(pattern, String(number)))
    : [sources[Number(pattern) - 1]].filter(Boolean);
  if (matches.length === 0) {
    throw new UserError(
      `${base} has no source ${pattern}`,
      `Objects count from 1, and it has ${sources.length}.`,
    );
  }
  return matches.map(({ number, name }) => ({
    address: `/adm/obj/${number}`,
    points: `${base}/source/${number}`,
    name,
  }));
}

function apply(
  store: Points,
  { args, sender }: Message,
  targets: readonly Target[],
  matches: readonly Match[],
): void {
  for (const [name, fields] of matches) {
    const values = args.length > 0 ? valuesFor(name, fields, args) : undefined;
    for (const { address, points, name: ownName = '' } of targets) {
      if (values) {
        store.set(points, Object.fromEntries(fields.map(({ point }, i) => [point, values[i]])));
      } else if (sender.reply) {
        const answer = fields.map((field) => field.fromPoint(store.get(points, field.point)));
        sender.reply(`${address}/${name}`, answer[0] === '' ? [ownName] : answer);
      }
    }
  }
}

/** For a pattern with `//`, whose parts need not line up with an address's. */
function receiveAtAnyDepth(host: Host, store: Points, message: Message): void {
  const { address: pattern } = message;
  const last = pattern.slice(pattern.lastIndexOf('/') + 1);
  const applyTo = (target: Target, properties: readonly Match[]): number => {
    const matches = properties.filter(([name]) =>
      matchPattern(pattern, `${target.address}/${name}`),
    );
    apply(store, message, [target], matches);
    return matches.length;
  };
  withControlProject(host, message, (project) => {
    const properties = select(OBJECT, last);
    const objects = project.sources.length > 0 ? objectsOf(project, '*') : [];
    const counts = [applyTo(SYSTEM, [...SCENE]), ...objects.map((one) => applyTo(one, properties))];
    if (!counts.some(Boolean)) throw new UserError('the pattern matches no address of ADM-OSC');
  });
}

/** Handles a message under `/adm`: it sets values, or with no arguments asks for them. */
export function receive(host: Host, store: Points, message: Message): void {
  if (message.address.includes('//')) return receiveAtAnyDepth(host, store, message);
  const parts = message.address.split('/').slice(2);
  const [kind, object, property] = parts;
  const isObject = parts.length === 3 && (kind === 'obj' || matchPattern(kind, 'obj'));
  const matches = isObject ? select(OBJECT, property) : select(SCENE, parts.join('/'));
  if (matches.length === 0) {
    const hint = isObject ? didYouMean(property, OBJECT.keys()) : '';
    const others = [...SCENE.keys()].map((name) => `/adm/${name}`).join(', ');
    throw new UserError(
      'ADM-OSC has no such address',
      `${hint}There are /adm/obj/<n>/{${[...OBJECT.keys()].join(',')}}, ${others}.`,
    );
  }
  if (!isObject) return apply(store, message, [SYSTEM], matches);
  withControlProject(host, message, (project) =>
    apply(store, message, objectsOf(project, object), matches),
  );
}
