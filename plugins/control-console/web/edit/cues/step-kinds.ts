// What the inspector offers for each kind of step. The host judges the values.
import type { PlainValue } from 'periphon/sdk';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { isMap, type Plain } from '../../protocol.js';

export interface Setting {
  readonly label: string;
  readonly unit?: string;
  /** What holds without it. */
  readonly usual?: string;
  readonly choices?: readonly string[];
  /** Commas part its values. */
  readonly list?: boolean;
  /** It holds pairs, and this is what their keys are called. */
  readonly pairs?: string;
  /** It is never a number. */
  readonly words?: boolean;
}

export const SETTINGS: Readonly<Record<string, Setting | undefined>> = {
  wait: { label: 'Wait', unit: 's', usual: '0' },
  fade: { label: 'Fade', unit: 's', usual: '0' },
  curve: { label: 'Curve', choices: ['s', 'power', 'linear', 'db'] },
  gain: { label: 'Level', unit: 'dB', usual: '0' },
  azimuth: { label: 'Azimuth', unit: '°', usual: '0' },
  elevation: { label: 'Elevation', unit: '°', usual: '0' },
  distance: { label: 'Distance', usual: '1' },
  spread: { label: 'Spread', usual: '0' },
  width: { label: 'Width', unit: '°', usual: '60' },
  rate: { label: 'Rate', usual: '1' },
  start: { label: 'Start', unit: 's', usual: '0' },
  end: { label: 'End', unit: 's' },
  loop: { label: 'Loop' },
  loop_start: { label: 'Loop start', unit: 's' },
  loop_end: { label: 'Loop end', unit: 's' },
  name: { label: 'Sound name', words: true },
  source: { label: 'Moves', list: true, words: true },
  repetitions: { label: 'Laps', usual: '1' },
  rotation: { label: 'Rotation', unit: '°', usual: '0' },
  scale: { label: 'Scale', usual: '1', list: true },
  offset: { label: 'Offset', usual: '0, 0', list: true },
  mute: { label: 'Mute', choices: ['true', 'false'] },
  format: { label: 'Format', words: true },
  chase: { label: 'Chase time code', words: true },
  to: { label: 'To', list: true, words: true },
  length: { label: 'Length', unit: 's', usual: '0.1' },
  sends: { label: 'Sends', pairs: 'Mix', unit: 'dB' },
  parameters: { label: 'Parameters', pairs: 'Parameter' },
};

export interface StepKind {
  readonly title: string;
  /** For its main value. */
  readonly label: string;
  readonly example?: string;
  /** Where its main value comes from. */
  readonly offers?: 'files' | 'sounds' | 'trajectories' | 'panners' | 'cues' | 'subcues';
  /** The keys that always have a field, and those behind More. */
  readonly shown?: readonly string[];
  readonly more?: readonly string[];
  /** A new one, given its main value and the sound that was started last. */
  readonly fresh?: (main: PlainValue, sound: string) => PlainValue;
}

const PLACE = ['azimuth', 'elevation', 'distance', 'spread'];
const RARE = ['x', 'y', 'z', 'width', 'rate', 'mute', 'project', 'sends', 'parameters'];
const onSound = { label: 'Sound', offers: 'sounds', shown: ['fade', 'curve'] } as const;

export const STEP_KINDS: Readonly<Record<string, StepKind | undefined>> = {
  file: {
    title: 'Play a file',
    label: 'File',
    offers: 'files',
    shown: ['gain', 'fade', 'curve', ...PLACE, 'start', 'end', 'loop'],
    more: ['name', 'channel', 'format', 'to', 'chase', ...RARE],
  },
  change: {
    ...onSound,
    title: 'Change',
    shown: ['gain', 'fade', 'curve', ...PLACE],
    more: ['loop', ...RARE],
    fresh: (change) => ({ change, gain: -12, fade: 3 }),
  },
  stop: { ...onSound, title: 'Stop', fresh: (stop) => ({ stop, fade: 3 }) },
  pause: { ...onSound, title: 'Pause' },
  play: { ...onSound, title: 'Resume' },
  devamp: { ...onSound, title: 'Leave the loop', shown: [] },
  trajectory: {
    title: 'Move on a path',
    label: 'Trajectory',
    offers: 'trajectories',
    shown: ['source', 'rate', 'repetitions'],
    more: ['rotation', 'scale', 'offset', 'chase', 'project'],
    fresh: (trajectory, source) => ({ trajectory, source }),
  },
  set: {
    title: 'Set points',
    label: 'Point',
    example: 'volume',
    shown: ['fade', 'curve'],
    fresh: (point) => ({ set: { [String(point)]: 0 } }),
  },
  panner: { title: 'Swap the panner', label: 'Panner', offers: 'panners' },
  send: { title: 'Send OSC', label: 'Message', example: '/lights/go 12', shown: ['to'] },
  midi: { title: 'Send MIDI', label: 'Message', example: 'program 1 5', more: ['length'] },
  msc: {
    title: 'Send show control',
    label: 'Command',
    example: 'go 12',
    more: ['device', 'format'],
  },
  mmc: { title: 'Send machine control', label: 'Command', example: 'play', more: ['device'] },
  cue: { title: 'Include a cue', label: 'Cue', offers: 'cues' },
  subcue: { title: 'Include a subcue', label: 'Subcue', offers: 'subcues' },
  do: { title: 'Do', label: 'Verb', example: 'panic 3' },
};

/** The key that says what a step does. For a plugin's own kind, that is taken to be its first. */
export function kindOf(step: Plain): string {
  const keys = isMap(step) ? Object.keys(step).map((key) => key.toLowerCase()) : [];
  return (
    keys.find((key) => Object.hasOwn(STEP_KINDS, key)) ?? keys.find((key) => key !== 'wait') ?? ''
  );
}

const baseName = (file: string): string => file.replace(/^.*[/\\]/, '');
export const stemOf = (file: string): string => baseName(file).replace(/\.[^.]*$/, '');

/** What other steps can call the sound of a `file` step. Digits alone would be a source's number. */
export function soundNameOf(step: Plain): string {
  const [name, file] = [valueAt(step, 'name'), textOf(valueAt(step, 'file'))];
  if (name !== undefined) return textOf(name);
  const stem = stemOf(file)
    .replace(/[#*,?[\]{}]/g, '-')
    .trim();
  return /^[\d\s-]*$/.test(stem) ? baseName(file) : stem;
}

export const soundsOf = (cue: Plain): string[] =>
  listOf(valueAt(cue, 'steps'))
    .filter((step) => kindOf(step) === 'file')
    .map(soundNameOf);

/** A few words for the list. */
export function summaryOf(step: Plain): string {
  const kind = kindOf(step);
  const main = valueAt(step, kind);
  if (kind === 'file') return baseName(textOf(main));
  return `${kind} ${isMap(main) ? Object.keys(main).join(', ') : textOf(main)}`;
}
