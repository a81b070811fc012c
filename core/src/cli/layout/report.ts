import { plural } from '../../show/values.js';
import { RADIANS_PER_DEGREE, toVector, type Layout, type SpeakerMesh } from '../../sdk/index.js';
import { entriesOf, givenName, outputsOf, rounded, type Entry } from './entries.js';

const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));
const SAMPLES = 3600;

export function census({ speakers, subwoofers, directOuts, imaginary, channels }: Layout): string {
  const counts = { speaker: speakers, subwoofer: subwoofers, 'direct out': directOuts };
  const parts = Object.entries(counts).flatMap(([noun, { length }]) =>
    length ? plural(length, noun) : [],
  );
  const points = imaginary.length ? `; ${plural(imaginary.length, 'imaginary point')}` : '';
  return `${parts.join(', ')} on ${plural(channels, 'channel')}${points}`;
}

/** The share of directions that have speakers all round them. */
export function coverage(mesh: SpeakerMesh): string {
  // Evenly spread: over the horizon for a flat rig, and else on a Fibonacci spiral.
  const covered = Array.from({ length: SAMPLES }, (_, i) =>
    mesh.flat
      ? toVector((360 * (i + 0.5)) / SAMPLES, 0)
      : toVector(i * GOLDEN_ANGLE, Math.asin((2 * i + 1) / SAMPLES - 1) / RADIANS_PER_DEGREE),
  ).filter((direction) => mesh.covers(direction)).length;
  return `${Math.round((100 * covered) / SAMPLES)}% of the ${mesh.flat ? 'horizon' : 'sphere'}`;
}

/** Such as `5-8, 11`. */
function unusedChannels(layout: Layout): string {
  const used = [0, ...outputsOf(layout).map(({ channel }) => channel), layout.channels + 1];
  const gaps = used.slice(1).map((next, i) => [used[i] + 1, next - 1]);
  return gaps
    .filter(([first, last]) => first <= last)
    .map(([first, last]) => (first === last ? first : `${first}-${last}`))
    .join(', ');
}

const fixed = (value: number, digits: number): string => rounded(value, digits).toFixed(digits);

/** A column with nothing in it is left out. */
const COLUMNS: Record<string, (entry: Entry) => string | undefined> = {
  Channel: ({ channel }) => String(channel || '-'),
  Name: givenName,
  Azimuth: ({ azimuth }) => fixed(azimuth, 1).replace('-180.0', '180.0'),
  Elevation: ({ elevation }) => fixed(elevation, 1),
  Distance: ({ metres }) => fixed(metres, 2),
  Trim: ({ trim }) => (trim === -Infinity ? 'muted' : trim ? `${fixed(trim, 1)} dB` : ''),
  Delay: ({ delay }) => (delay ? `${fixed(delay, 2)} ms` : ''),
  Highpass: ({ highpass }) => (highpass ? `${rounded(highpass, 0)} Hz` : ''),
  Role: ({ role }) => (role === 'speaker' ? '' : role),
};

function table(entries: readonly Entry[]): string[] {
  const columns = Object.entries(COLUMNS)
    .map(([title, cell]) => [title, ...entries.map((entry) => cell(entry) ?? '')])
    .filter((cells) => cells.slice(1).some(Boolean))
    .map((cells) => {
      const width = Math.max(...cells.map(({ length }) => length));
      const isText = cells[0] === 'Name' || cells[0] === 'Role';
      return cells.map((cell) => (isText ? cell.padEnd(width) : cell.padStart(width)));
    });
  return columns[0].map((_, row) =>
    columns
      .map((cells) => cells[row])
      .join('  ')
      .trimEnd(),
  );
}

/** What `periphon layout` prints. */
export function report(layout: Layout, mesh: SpeakerMesh): string {
  const imaginary = entriesOf(layout).filter(({ role }) => role === 'imaginary');
  const unused = unusedChannels(layout);
  return [
    `${layout.name}: ${census(layout)}`,
    '',
    ...table([...outputsOf(layout), ...imaginary]),
    '',
    'Degrees and metres. Azimuth 0 is front, and positive is left.',
    ...(unused ? [`Unused channels: ${unused}.`] : []),
    ...(layout.decoder ? [`It brings an ambisonic decoder of order ${layout.decoder.order}.`] : []),
    `The speakers cover ${coverage(mesh)}.`,
  ].join('\n');
}
