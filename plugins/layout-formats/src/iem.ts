import { readEach, toPolar, UserError } from 'periphon/sdk';
import type { LayoutDecoder, LayoutDescription, Origin, SpeakerDescription } from 'periphon/sdk';
import { inPhaseWeights, maxReWeights, orderOf, toSn3d } from './decoder.js';
import { expectAtMostOf, flagAt, numberAt, SourceText, wordOf } from './source.js';

/** Room for a decoder of order 15 on every channel. */
const MOST_VALUES = 300_000;

type Json = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parse(source: SourceText): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    throw new UserError(
      `this is not valid JSON: ${message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '')}`,
      'Look for a missing or extra comma, quote or bracket, or export the file again.',
      position === undefined ? { file: source.file } : source.offset(Number(position)),
    );
  }
}

function originOfKey(source: SourceText, key: string): Origin {
  const offset = source.text.search(new RegExp(`"${key}"\\s*:`));
  return offset < 0 ? { file: source.file } : source.offset(offset);
}

function readSpeakers(layout: unknown, source: SourceText): SpeakerDescription[] {
  const list = isObject(layout) ? (layout.Loudspeakers ?? layout.Elements) : undefined;
  if (!Array.isArray(list)) {
    throw new UserError(
      'the layout has no "Loudspeakers" list',
      'Export it again from AllRADecoder, with "Export Layout" ticked.',
      originOfKey(source, '(Loudspeaker|Generic)Layout'),
    );
  }
  // JSON.parse keeps no positions, but each speaker is the next object with nothing nested in it.
  const start = Math.max(0, source.text.search(/"(Loudspeakers|Elements)"\s*:/));
  const objects = [...source.text.slice(start).matchAll(/\{[^{}]*\}/g)];
  return readEach(list, (item: unknown, i) => {
    const origin = source.offset(start + (objects.at(i)?.index ?? 0));
    const fields = isObject(item) ? item : {};
    const field = (key: string, fallback?: number): number =>
      numberAt(origin, fields[key] ?? fallback, `"${key}" of speaker ${i + 1}`);
    const place = {
      azimuth: field('Azimuth'),
      elevation: field('Elevation'),
      distance: field('Radius', 1),
      origin,
    };
    // IEM's decoder ignores the Gain of a real speaker, so it is no trim.
    return flagAt(origin, fields.IsImaginary, `"IsImaginary" of speaker ${i + 1}`)
      ? { ...place, role: 'imaginary', downmix: field('Gain', 1) }
      : { ...place, channel: field('Channel') };
  });
}

/** IEM's decoders make up some of the level that weights take away, even where a file has them applied. */
function energyCorrection(weights: readonly number[]): number {
  if (weights.length === 0) return 1;
  return (weights.length / weights.reduce((sum, weight) => sum + weight)) ** (1 / 4);
}

function readDecoder(decoder: Json, source: SourceText): LayoutDecoder {
  const refuse = (key: string, fault: string, fix: string): never => {
    throw new UserError(`the decoder's "${key}" ${fault}`, fix, originOfKey(source, key));
  };
  const { Matrix: matrix, Routing: routing } = decoder;
  if (!Array.isArray(matrix) || matrix.length === 0 || !matrix.every(Array.isArray)) {
    return refuse('Matrix', 'is not a list of rows', 'Give a list of numbers for each speaker.');
  }
  const order = Math.sqrt(matrix[0].length) - 1;
  if (!Number.isInteger(order) || order < 0) {
    refuse('Matrix', `has ${matrix[0].length} columns`, 'A row holds (order + 1)² numbers.');
  }
  const channels: unknown = routing ?? matrix.map((_, i) => i + 1);
  if (!Array.isArray(channels) || channels.length !== matrix.length) {
    return refuse('Routing', 'does not match its matrix', `Give ${matrix.length} channels.`);
  }
  const normalisation = wordOf(decoder.ExpectedInputNormalization).toLowerCase();
  if (normalisation !== 'n3d' && normalisation !== 'sn3d') {
    return refuse('ExpectedInputNormalization', 'is missing or unknown', 'Give "n3d" or "sn3d".');
  }
  const applied = flagAt(
    originOfKey(source, 'WeightsAlreadyApplied'),
    decoder.WeightsAlreadyApplied,
    '"WeightsAlreadyApplied"',
  );
  const kind = wordOf(decoder.Weights ?? 'none').toLowerCase();
  if (!applied && !['maxre', 'inphase', 'none'].includes(kind)) {
    refuse('Weights', 'is unknown', 'Give "maxrE", "inPhase" or "none".');
  }
  const named =
    kind === 'maxre' ? maxReWeights(order) : kind === 'inphase' ? inPhaseWeights(order) : [];
  const [weights, level] = [applied ? [] : named, energyCorrection(named.slice(0, order + 1))];
  const [matrixAt, routingAt] = ['Matrix', 'Routing'].map((key) => originOfKey(source, key));
  const rows = matrix.map((row: unknown[], i) => ({
    channel: numberAt(routingAt, channels[i], `the channel of the decoder's row ${i + 1}`),
    gains: row.map(
      (gain, acn) =>
        numberAt(matrixAt, gain, `gain ${acn + 1} of the decoder's row ${i + 1}`) *
        toSn3d(normalisation, acn) *
        (weights.at(orderOf(acn)) ?? 1) *
        level,
    ),
  }));
  return { order, rows };
}

/** A file may hold a decoder alone. The first-order part of a row points at its speaker. */
function speakersOf({ rows }: LayoutDecoder, origin: Origin): SpeakerDescription[] {
  return rows.map(({ channel, gains: [, left = 0, up = 0, front = 0] }) => {
    const { azimuth, elevation, distance } = toPolar({ x: -left, y: front, z: up });
    return { azimuth, elevation, channel, role: distance > 0 ? 'speaker' : 'direct', origin };
  });
}

/** The configuration files of the IEM Plug-in Suite. */
export function readIem(text: string, file: string): LayoutDescription | undefined {
  if (!/"(LoudspeakerLayout|GenericLayout|Decoder)"/.test(text)) return undefined;
  expectAtMostOf(text, /[,[{]/g, MOST_VALUES, 'values');
  const source = new SourceText(text, file);
  const root = parse(source);
  if (!isObject(root)) return undefined;
  const layout = root.LoudspeakerLayout ?? root.GenericLayout;
  const settings = isObject(root.Decoder) ? root.Decoder : {};
  const decoder = settings.Matrix === undefined ? undefined : readDecoder(settings, source);
  const speakers =
    layout === undefined && decoder
      ? speakersOf(decoder, originOfKey(source, 'Matrix'))
      : readSpeakers(layout, source);

  // -1 is how the plug-ins say that there is none.
  if (settings.SubwooferChannel !== undefined && settings.SubwooferChannel !== -1) {
    const origin = originOfKey(source, 'SubwooferChannel');
    const channel = numberAt(origin, settings.SubwooferChannel, '"SubwooferChannel"');
    speakers.push({ name: 'Sub', role: 'subwoofer', azimuth: 0, channel, origin });
  }
  const name = isObject(layout) ? layout.Name : root.Name;
  // AllRADecoder gives every layout the same name, which says less than the file's.
  const isNamed = typeof name === 'string' && name !== 'A loudspeaker layout';
  return { name: isNamed ? name : undefined, speakers, decoder };
}
