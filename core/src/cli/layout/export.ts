import { Document, isMap, visit } from 'yaml';
import type { Layout } from '../../sdk/index.js';
import { entriesOf, givenName, outputsOf, rounded } from './entries.js';

export interface Export {
  readonly text: string;
  /** What the layout holds that the format cannot. */
  readonly leftOut: readonly string[];
}

const DIGITS = 4;

const unless = (usual: number, value: number): number | undefined =>
  value === usual ? undefined : rounded(value, DIGITS);

export function toYaml(layout: Layout): Export {
  const speakers = entriesOf(layout).map((entry) => ({
    channel: entry.channel || undefined,
    name: givenName(entry),
    azimuth: rounded(entry.azimuth, DIGITS),
    elevation: rounded(entry.elevation, DIGITS),
    distance: rounded(entry.metres, DIGITS),
    role: entry.role === 'speaker' ? undefined : entry.role,
    trim: unless(0, entry.trim),
    delay: unless(0, entry.delay),
    highpass: entry.highpass,
    facing: entry.facing,
    downmix: unless(1, entry.downmix),
  }));
  const channels = unless(outputsOf(layout).at(-1)?.channel ?? 0, layout.channels);
  const document = new Document({ version: 1, name: layout.name, channels, speakers });
  document.commentBefore = ' Degrees and metres. Azimuth 0 is front, and positive is left.';
  visit(document, {
    Seq(_, list) {
      for (const item of list.items) if (isMap(item)) item.flow = true;
    },
  });
  return {
    text: document.toString({ lineWidth: 0 }),
    leftOut: layout.decoder ? ['the ambisonic decoder'] : [],
  };
}

/** The IEM Plug-in Suite wants all six fields of each speaker, and a channel even for an imaginary one. */
export function toIem(layout: Layout): Export {
  const { name, speakers, subwoofers, directOuts, imaginary, decoder } = layout;
  const Loudspeakers = [...speakers, ...imaginary].map((speaker, i) => ({
    Azimuth: rounded(speaker.azimuth, DIGITS),
    Elevation: rounded(speaker.elevation, DIGITS),
    Radius: rounded(speaker.metres, DIGITS),
    IsImaginary: i >= speakers.length,
    Channel: speaker.channel || layout.channels + 1 + i - speakers.length,
    Gain: i >= speakers.length ? speaker.downmix : 1,
  }));
  const rows = decoder?.rows.filter((row) =>
    speakers.some(({ channel }) => channel === row.channel),
  );
  const Decoder = rows && {
    Name: name,
    Description: `An ambisonic decoder of order ${decoder?.order}, with its weights applied`,
    ExpectedInputNormalization: 'sn3d',
    Weights: 'none',
    WeightsAlreadyApplied: false,
    SubwooferChannel: subwoofers.at(0)?.channel,
    Matrix: rows.map(({ gains }) => gains),
    Routing: rows.map(({ channel }) => channel),
  };
  const file = {
    Name: name,
    Description: 'A loudspeaker layout, written by Periphon',
    Decoder,
    LoudspeakerLayout: { Name: name, Loudspeakers },
  };
  const lost = {
    subwoofers: subwoofers.length > (Decoder ? 1 : 0),
    'direct outs': directOuts.length > 0,
    names: speakers.some(givenName),
    trims: speakers.some(({ trim }) => trim !== 0),
    delays: speakers.some(({ delay }) => delay !== 0),
    'high-pass frequencies': speakers.some(({ highpass }) => highpass),
    facings: speakers.some(({ facing }) => facing !== undefined),
  };
  return {
    text: `${JSON.stringify(file, null, 2)}\n`,
    leftOut: Object.entries(lost).flatMap(([what, isLost]) => (isLost ? what : [])),
  };
}
