import { readEach, toPolar } from 'periphon/sdk';
import type { LayoutDescription, SpeakerDescription } from 'periphon/sdk';
import { numberAt } from './source.js';
import { parseXml, type XmlElement } from './xml.js';

/** SpatGRIS's first versions took over these elements, and gave each speaker a `Zenith`. */
export function isZirkonium(text: string): boolean {
  return /<SpeakerSetup\b/.test(text) && !/\sZenith\s*=/.test(text);
}

export function ringSpeakers(root: XmlElement): XmlElement[] {
  return root.children
    .flatMap((child) => (child.tag === 'Ring' ? child.children : child))
    .filter(({ tag }) => tag === 'Speaker');
}

/** Zirkonium has Periphon's axes, but its azimuth runs clockwise. */
function readSpeaker({ attributes, origin }: XmlElement, index: number): SpeakerDescription {
  const number = (key: string, fallback?: number): number =>
    numberAt(origin, attributes[key] ?? fallback, `${key} of speaker ${index + 1}`);
  const position =
    'PositionX' in attributes || !('Azimuth' in attributes)
      ? toPolar({ x: number('PositionX'), y: number('PositionY'), z: number('PositionZ', 0) })
      : {
          azimuth: 0 - number('Azimuth'),
          elevation: number('Elevation', 0),
          distance: number('Distance', 1),
        };
  return { ...position, channel: number('OutputPatch', index + 1), origin };
}

/** A speaker setup of ZKM's Zirkonium 3. */
export function readZirkonium(text: string, file: string): LayoutDescription | undefined {
  const root = isZirkonium(text) && parseXml(text, file);
  if (!root || root.tag !== 'SpeakerSetup') return undefined;
  return { name: root.attributes.Name, speakers: readEach(ringSpeakers(root), readSpeaker) };
}
