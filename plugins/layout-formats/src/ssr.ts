import { gainToDb, LIMITS, RADIANS_PER_DEGREE, toPolar, UserError } from 'periphon/sdk';
import type { LayoutDescription, NumberRule, SpeakerDescription, Vector } from 'periphon/sdk';
import { numberAt } from './source.js';
import { childOf, expectChild, parseXml, type XmlElement } from './xml.js';

const COUNT: NumberRule = { min: 1, max: LIMITS.channels, integer: true };

function attribute(element: XmlElement, key: string, fallback?: number, rule?: NumberRule): number {
  const value = element.attributes[key] ?? fallback;
  return numberAt(element.origin, value, `"${key}" of <${element.tag}>`, rule);
}

/** In Periphon's axes. SSR's x is front and its y is left. */
function positionIn(element: XmlElement, owner: string): Vector {
  const position = expectChild(element, 'position', owner);
  const [front, left] = ['x', 'y'].map((key) =>
    numberAt(position.origin, position.attributes[key], `"${key}" of ${owner}`),
  );
  return { x: -left, y: front, z: attribute(position, 'z', 0) };
}

/** An array may give its second or its last speaker: which, and how many steps away that is. */
function endOf(array: XmlElement, count: number): { end?: XmlElement; steps: number } {
  const second = childOf(array, 'second');
  if (second) return { end: second, steps: 1 };
  return { end: childOf(array, 'last'), steps: Math.max(1, count - 1) };
}

function linearArray(array: XmlElement, count: number, owner: string): Vector[] {
  const first = positionIn(expectChild(array, 'first', owner), owner);
  const { end = expectChild(array, 'last', owner), steps } = endOf(array, count);
  const other = positionIn(end, owner);
  return Array.from({ length: count }, (_, i) => {
    const along = (axis: keyof Vector): number =>
      first[axis] + ((other[axis] - first[axis]) * i) / steps;
    return { x: along('x'), y: along('y'), z: along('z') };
  });
}

function circularArray(array: XmlElement, count: number, owner: string): Vector[] {
  const first = positionIn(expectChild(array, 'first', owner), owner);
  const middle = childOf(array, 'center');
  const centre = middle ? positionIn(middle, owner) : { x: 0, y: 0 };
  const { end, steps } = endOf(array, count);
  const step = end ? attribute(expectChild(end, 'angle', owner), 'azimuth') / steps : 360 / count;
  const [x, y] = [first.x - centre.x, first.y - centre.y];
  return Array.from({ length: count }, (_, i) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(i * step * RADIANS_PER_DEGREE));
    return { x: centre.x + x * cos - y * sin, y: centre.y + x * sin + y * cos, z: first.z };
  });
}

function positionsOf(element: XmlElement, channel: number): Vector[] {
  if (element.tag === 'loudspeaker') {
    return [positionIn(element, `the speaker on channel ${channel}`)];
  }
  if (element.tag !== 'linear_array' && element.tag !== 'circular_array') {
    throw new UserError(
      `<${element.tag}> has no place in a reproduction setup`,
      'Use <loudspeaker>, <linear_array>, <circular_array> or <skip>.',
      element.origin,
    );
  }
  const place = element.tag === 'linear_array' ? linearArray : circularArray;
  const count = attribute(element, 'number', undefined, COUNT);
  return place(element, count, `the array that starts on channel ${channel}`);
}

/** A reproduction setup of the SoundScape Renderer. Channels follow the order of the document. */
export function readSsr(text: string, file: string): LayoutDescription | undefined {
  if (!/<asdf\b/.test(text)) return undefined;
  const root = parseXml(text, file);
  const setup = childOf(root, 'reproduction_setup');
  if (!setup) {
    throw new UserError(
      'this SSR file has no <reproduction_setup>',
      'It may be a scene. Name the file that lists the loudspeakers.',
      root.origin,
    );
  }
  const speakers: SpeakerDescription[] = [];
  let channels = 0;
  for (const element of setup.children) {
    const { origin, attributes } = element;
    if (element.tag === 'skip') {
      channels += attribute(element, 'number', 1, { ...COUNT, min: 0 });
      continue;
    }
    positionsOf(element, channels + 1).forEach((position, i, all) => {
      speakers.push({
        ...toPolar(position),
        channel: ++channels,
        name: attributes.name && (all.length > 1 ? `${attributes.name} ${i + 1}` : attributes.name),
        role: attributes.model === 'subwoofer' ? 'subwoofer' : 'speaker',
        trim: gainToDb(attribute(element, 'weight', 1, { min: 0 })),
        delay: 1000 * attribute(element, 'delay', 0),
        origin,
      });
    });
    if (channels > LIMITS.channels) {
      const fix = `Keep to ${LIMITS.channels} at most.`;
      throw new UserError(`the setup reaches channel ${channels}`, fix, origin);
    }
  }
  return { name: childOf(childOf(root, 'header'), 'name')?.text, speakers, channels };
}
