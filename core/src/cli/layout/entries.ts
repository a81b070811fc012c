import { createLayout } from '../../sdk/index.js';
import type { Layout, Speaker, SpeakerRole } from '../../sdk/index.js';

export interface Entry extends Speaker {
  readonly role: SpeakerRole;
}

/** Every point of a layout, with the panned speakers first and in their own order. */
export function entriesOf(layout: Layout): Entry[] {
  const as = (role: SpeakerRole, speakers: readonly Speaker[]): Entry[] =>
    speakers.map((speaker) => ({ ...speaker, role }));
  return [
    ...as('speaker', layout.speakers),
    ...as('subwoofer', layout.subwoofers),
    ...as('direct', layout.directOuts),
    ...as('imaginary', layout.imaginary),
  ];
}

/** Those that have an output, in the order of their channels. */
export function outputsOf(layout: Layout): Entry[] {
  return entriesOf(layout)
    .filter(({ role }) => role !== 'imaginary')
    .sort((a, b) => a.channel - b.channel);
}

/** Undefined where the name is only the one that it got by default. */
export function givenName({ name, channel }: Speaker): string | undefined {
  return name === (channel > 0 ? String(channel) : 'imaginary') ? undefined : name;
}

/** Without the noise of a conversion, and never -0. */
export function rounded(value: number, digits: number): number {
  return Number(value.toFixed(digits)) + 0;
}

/** Left for right. Every speaker keeps its channel and its name. */
export function mirror(layout: Layout): Layout {
  const { name, channels, decoder } = layout;
  const speakers = entriesOf(layout).map((entry) => ({
    ...entry,
    azimuth: -entry.azimuth,
    facing: entry.facing && -entry.facing,
    distance: entry.metres,
  }));
  // Within each order, the components that come before the middle one go with the sine of azimuth.
  const isOdd = (acn: number): boolean => {
    const order = Math.floor(Math.sqrt(acn));
    return acn < order * (order + 1);
  };
  const rows = decoder?.rows.map(({ channel, gains }) => ({
    channel,
    gains: gains.map((gain, acn) => (isOdd(acn) ? -gain : gain)),
  }));
  return createLayout({
    name,
    channels,
    speakers,
    decoder: decoder && rows && { ...decoder, rows },
  });
}
