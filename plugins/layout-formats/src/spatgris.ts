import { readEach, RADIANS_PER_DEGREE, toPolar, toVector, UserError } from 'periphon/sdk';
import type { Degrees, LayoutDescription, SpeakerDescription, Vector } from 'periphon/sdk';
import { flagAt, numberAt } from './source.js';
import { isZirkonium, ringSpeakers } from './zirkonium.js';
import { childOf, expectChild, parseXml, type XmlElement } from './xml.js';

// SpatGRIS has Periphon's axes, but its azimuth runs clockwise.

function attribute(element: XmlElement, key: string, owner: string, fallback?: number): number {
  return numberAt(element.origin, element.attributes[key] ?? fallback, `${key} of ${owner}`);
}

function roleOf(element: XmlElement, key: string, owner: string): SpeakerDescription['role'] {
  return flagAt(element.origin, element.attributes[key], `${key} of ${owner}`)
    ? 'direct'
    : 'speaker';
}

function trimOf(element: XmlElement, state: string | undefined, owner: string): number {
  return state === 'muted' ? -Infinity : attribute(element, 'GAIN', owner, 0);
}

/** Versions 1 and 2. Their PositionX, Y and Z are stale: SpatGRIS ignores them too. */
function readLegacy(root: XmlElement): SpeakerDescription[] {
  const isCube = root.attributes.SpatMode === '1';
  const elements = ringSpeakers(root);
  const patches = elements.map((element, i) =>
    attribute(element, 'OutputPatch', `speaker ${i + 1}`),
  );
  let highest = patches.reduce((most, patch) => Math.max(most, patch), 0);
  const taken = new Set<number>();
  return readEach(elements, (element, i) => {
    const owner = `speaker ${i + 1}`;
    const azimuth = -attribute(element, 'Azimuth', owner);
    const elevation = attribute(element, 'Zenith', owner);
    const distance = attribute(element, 'Radius', owner, 1);
    // These versions let speakers share an output. SpatGRIS now moves the repeats to the end.
    const isRepeat = taken.has(patches[i]);
    taken.add(patches[i]);
    return {
      ...(isCube
        ? toPolar({ ...toVector(azimuth, 0, distance), z: elevation / 90 })
        : { azimuth, elevation, distance }),
      channel: isRepeat ? ++highest : patches[i],
      name: isRepeat ? `repeat of ${patches[i]}` : undefined,
      role: roleOf(element, 'DirectOut', owner),
      trim: attribute(element, 'Gain', owner, 0),
      highpass: attribute(element, 'HighPassCutoff', owner, 0) || undefined,
      origin: element.origin,
    };
  });
}

/** The channel is in the tag's name. */
function readVersion3(root: XmlElement): SpeakerDescription[] {
  return root.children
    .filter(({ tag }) => tag.startsWith('SPEAKER_'))
    .map((element) => {
      const { tag, origin } = element;
      const position = expectChild(element, 'POSITION', tag);
      const [x, y, z] = ['X', 'Y', 'Z'].map((axis) => attribute(position, axis, tag));
      const highpass = childOf(element, 'HIGHPASS');
      return {
        ...toPolar({ x, y, z }),
        channel: numberAt(origin, tag.slice('SPEAKER_'.length), `the channel of ${tag}`),
        role: roleOf(element, 'DIRECT_OUT_ONLY', tag),
        trim: trimOf(element, element.attributes.STATE, tag),
        highpass: (highpass && attribute(highpass, 'FREQ', tag)) || undefined,
        origin,
      };
    });
}

function cartesian(element: XmlElement, owner: string, fallback = ''): Vector {
  const written = element.attributes.CARTESIAN_POSITION ?? fallback;
  const parts = written.replace(/[()]/g, '').split(',');
  if (parts.length !== 3) {
    throw new UserError(
      `CARTESIAN_POSITION of ${owner} is not three numbers`,
      'Write it like "(0.5, -0.5, 1)".',
      element.origin,
    );
  }
  const [x, y, z] = parts.map((part) => numberAt(element.origin, part, `the position of ${owner}`));
  return { x, y, z };
}

/** Turns the plane of two axes, from the first toward the second. */
function turn(point: Vector, first: keyof Vector, second: keyof Vector, angle: Degrees): Vector {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f(angle * RADIANS_PER_DEGREE));
  const [a, b] = [point[first], point[second]];
  return { ...point, [first]: a * cos - b * sin, [second]: a * sin + b * cos };
}

/**
 * What the quaternion of SpatGRIS 4.0 comes to. It includes half a turn, which SpatGRIS leaves out
 * only where all three angles are exactly 0.
 */
function rotate(point: Vector, [yaw, pitch, roll]: readonly Degrees[]): Vector {
  if (yaw === 0 && pitch === 0 && roll === 0) return point;
  const tilted = turn(turn(turn(point, 'z', 'y', roll), 'y', 'x', yaw), 'x', 'z', pitch);
  return turn(tilted, 'x', 'y', 180);
}

/** Version 4. A position counts from the group that holds the speaker, not from outer ones. */
function readGroup(group: XmlElement): SpeakerDescription[] {
  const title = `the group "${group.attributes.SPEAKER_GROUP_NAME ?? ''}"`;
  const angles = ['YAW', 'PITCH', 'ROLL'].map((key) => attribute(group, key, title, 0));
  const base = cartesian(group, title, '0,0,0');
  return group.children.flatMap((element) => {
    if (element.tag === 'SPEAKER_GROUP') return readGroup(element);
    if (element.tag !== 'SPEAKER') return [];
    const channel = attribute(element, 'SPEAKER_PATCH_ID', 'a speaker');
    const owner = `the speaker on channel ${channel}`;
    const { x, y, z } = rotate(cartesian(element, owner), angles);
    return {
      ...toPolar({ x: base.x + x, y: base.y + y, z: base.z + z }),
      channel,
      role: roleOf(element, 'DIRECT_OUT_ONLY', owner),
      trim: trimOf(element, element.attributes.IO_STATE, owner),
      highpass: attribute(element, 'HIGHPASS_FREQ', owner, 0) || undefined,
      origin: element.origin,
    };
  });
}

/** A SpatGRIS speaker setup, of any generation. */
export function readSpatGris(text: string, file: string): LayoutDescription | undefined {
  if (!/<(SpeakerSetup|SPEAKER_SETUP)\b/.test(text) || isZirkonium(text)) return undefined;
  const root = parseXml(text, file);
  if (root.tag === 'SpeakerSetup') {
    return { name: root.attributes.Name?.replace(/\.xml$/i, ''), speakers: readLegacy(root) };
  }
  if (root.tag !== 'SPEAKER_SETUP') return undefined;
  const isVersion4 = 'SPEAKER_SETUP_VERSION' in root.attributes || childOf(root, 'SPEAKER_GROUP');
  return { speakers: isVersion4 ? readGroup(root) : readVersion3(root) };
}
