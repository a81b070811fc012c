// The DS100's inputs are the control project's sources, and its outputs the system's.
import { belowSource, clamp, didYouMean, expectNumber, UserError } from 'periphon/sdk';
import type { Atom, ControlValue, PointDeclaration, Projects } from 'periphon/sdk';
import { sourcePath, type Context, type Properties, type Property } from './property.js';

/** The bottom of its faders, which is silence. */
const FLOOR = -120;
const DELAY_MODES = ['off', 'tight', 'full'];
const LONGEST_NAME = 31;

interface Conversion {
  readonly tags: string;
  toPoint(atom: Atom): ControlValue;
  fromPoint(value: ControlValue): Atom;
}

const ranged = (min: number, max: number): Conversion => ({
  tags: 'f',
  toPoint: (atom) => clamp(expectNumber(atom, 'the value', { min: -Infinity }), min, max),
  fromPoint: (value) => clamp(Number(value), min, max),
});

function level(max: number): Conversion {
  const plain = ranged(FLOOR, max);
  return {
    ...plain,
    toPoint: (atom) => (plain.toPoint(atom) === FLOOR ? -Infinity : plain.toPoint(atom)),
  };
}

const FLAG: Conversion = {
  tags: 'i',
  toPoint: (atom) => expectNumber(atom, 'the switch') !== 0,
  fromPoint: Number,
};

const DELAY_MODE: Conversion = {
  tags: 'i',
  toPoint: (atom) =>
    DELAY_MODES[expectNumber(atom, 'the delay mode', { min: 0, max: 2, integer: true })],
  fromPoint: (value) => DELAY_MODES.indexOf(String(value)),
};

type Strip = 'source' | 'output';

const stripPath = (strip: Strip, context: Context, number: number): string =>
  strip === 'source' ? sourcePath(context, number) : `output/${number}`;

function point(
  strip: Strip,
  leaf: string | ((context: Context, number: number) => string),
  { tags, toPoint, fromPoint }: Conversion,
): Required<Property> {
  const pathOf = (context: Context, number: number): string =>
    `${stripPath(strip, context, number)}/${typeof leaf === 'string' ? leaf : leaf(context, number)}`;
  return {
    indices: [strip],
    tags,
    read: (context, [number]) => [fromPoint(context.host.controls.get(pathOf(context, number)))],
    write: (context, [number], [atom]) =>
      context.host.controls.set(pathOf(context, number), toPoint(atom)),
  };
}

const meter = (strip: Strip): Property => ({
  ...point(strip, 'meter', ranged(FLOOR, 0)),
  write: undefined,
});

function channelName(strip: Strip): Property {
  const toPoint = (atom: Atom): string => [...String(atom)].slice(0, LONGEST_NAME).join('');
  const kept = point(strip, 'ds100/name', { tags: 's', toPoint, fromPoint: String });
  const own = ({ project }: Context, number: number): string =>
    strip === 'source' ? project.sources[number - 1].name : '';
  return { ...kept, read: (context, at) => [kept.read(context, at)[0] || own(context, at[0])] };
}

/** Under a panner that has no such modes, it is only kept, for the desk to read back. */
function delayModeLeaf(context: Context, number: number): string {
  const mode = context.host.controls.describe(`${sourcePath(context, number)}/param/mode`);
  const fits = mode?.type === 'choice' && DELAY_MODES.every((name) => mode.choices.includes(name));
  return fits ? 'param/mode' : 'ds100/delaymode';
}

function reverbLeaf({ project: { base, mixes, inserts }, settings: { reverb } }: Context): string {
  const rings = (mix: string): boolean =>
    inserts.some(
      ({ path, name }) => path.startsWith(`mix/${mix}/`) && /^(reverb|convolve)$/.test(name),
    );
  const mix = reverb ?? mixes.find(rings) ?? mixes.at(0);
  if (mix !== undefined && mixes.includes(mix)) return `send/${mix}`;
  throw new UserError(
    `${base} has no mix ${mix === undefined ? 'to send to' : `"${mix}"`}`,
    `${didYouMean(mix ?? '', mixes)}Give it one with a reverb, under "mixes" in project.yaml.`,
  );
}

function reverbSend(): Property {
  const send = point('source', reverbLeaf, level(24));
  // Desks poll it, whether or not the show has a reverb.
  const read: Property['read'] = (context, at) =>
    context.project.mixes.length > 0 ? send.read(context, at) : [FLOOR];
  return { ...send, read };
}

interface Crosspoint {
  readonly enabled: boolean;
  readonly gain: number;
  readonly set: (enabled: boolean, gain: number) => void;
}

/** A crosspoint is one level here, so the gain of one that is switched off is kept beside it. */
function node(context: Context, [source, output]: readonly number[]): Crosspoint {
  const { controls } = context.host;
  const [live, kept] = ['output', 'ds100/node'].map(
    (leaf) => `${sourcePath(context, source)}/${leaf}/${output}`,
  );
  const enabled = controls.get(live) !== -Infinity;
  const gain = clamp(Number(controls.get(enabled ? live : kept)), FLOOR, 10);
  const set = (on: boolean, to: number): void => {
    controls.set(kept, to);
    controls.set(live, on ? to : -Infinity);
  };
  return { enabled, gain, set };
}

const NODE = ['source', 'output'] as const;

const strip = (group: string, kind: Strip, gain: Property): Properties => ({
  [`${group}/gain`]: gain,
  [`${group}/mute`]: point(kind, 'mute', FLAG),
  [`${group}/polarity`]: point(kind, 'invert', FLAG),
  [`${group}/channelname`]: channelName(kind),
  [`${group}/levelmeterpremute`]: meter(kind),
  [`${group}/levelmeterpostmute`]: meter(kind),
});

export const MATRIX: Properties = {
  'positioning/source_spread': point('source', 'spread', ranged(0, 1)),
  'positioning/source_delaymode': point('source', delayModeLeaf, DELAY_MODE),
  ...strip('matrixinput', 'source', point('source', 'gain', level(24))),
  'matrixinput/reverbsendgain': reverbSend(),
  ...strip('matrixoutput', 'output', point('output', 'level', level(10))),
  'matrixoutput/delay': point('output', 'delay', ranged(0, 500)),
  'matrixoutput/delayenable': point('output', 'delay/enabled', FLAG),
  'matrixoutput/eqenable': point('output', 'eq/enabled', FLAG),
  'matrixnode/enable': {
    indices: NODE,
    tags: 'i',
    read: (context, at) => [Number(node(context, at).enabled)],
    write(context, at, [atom]) {
      const { gain, set } = node(context, at);
      set(Boolean(FLAG.toPoint(atom)), gain);
    },
  },
  'matrixnode/gain': {
    indices: NODE,
    tags: 'f',
    read: (context, at) => [node(context, at).gain],
    write(context, at, [atom]) {
      const { enabled, set } = node(context, at);
      set(enabled, Number(ranged(FLOOR, 10).toPoint(atom)));
    },
  },
  'matrixnode/delay': {
    indices: NODE,
    tags: 'f',
    read: () => [0],
    write(_context, _at, [time]) {
      if (time !== 0)
        throw new UserError(
          'a crosspoint has no delay',
          'Delay the output, or pan with panner.delay.',
        );
    },
  },
};

/** The points in which the DS100's values are kept that Periphon has no place for. */
export function declarePoint(
  projects: Projects,
  outputs: number,
  path: string,
): PointDeclaration | undefined {
  if (!path.includes('/ds100/')) return undefined;
  const output = /^output\/([1-9]\d*)\/(ds100\/name)$/.exec(path);
  const leaf = output && Number(output[1]) <= outputs ? output[2] : belowSource(projects, path);
  if (leaf === 'ds100/name') return { type: 'text', default: '' };
  if (leaf === 'ds100/delaymode') return { type: 'choice', choices: DELAY_MODES, default: 'off' };
  const isNode = Number(/^ds100\/node\/([1-9]\d*)$/.exec(leaf ?? '')?.[1]) <= outputs;
  return isNode ? { type: 'float', min: FLOOR, max: 10, default: 0, unit: 'dB' } : undefined;
}
