import {
  RADIANS_PER_DEGREE,
  wrapDegrees,
  type Degrees,
  type Polar,
  type Vector,
} from 'periphon/sdk';

// ITU-R BS.2127, section 10.1: the corners of the room's cube stand for the speakers of a 5.1 floor
// and of a layer 30 degrees above it. The two sides mirror each other, so all is worked on the left.

/** A stretch of wall between two speakers: their azimuths, and their places as [left, front]. */
interface Wall {
  readonly azimuths: readonly [Degrees, Degrees];
  readonly from: readonly [number, number];
  readonly to: readonly [number, number];
}

const FRONT: Wall = { azimuths: [0, 30], from: [0, 1], to: [1, 1] };
const SIDE: Wall = { azimuths: [30, 110], from: [1, 1], to: [1, -1] };
const BACK: Wall = { azimuths: [110, 250], from: [1, -1], to: [-1, -1] };

const tan = (angle: Degrees): number => Math.tan(angle * RADIANS_PER_DEGREE);
const atan = (ratio: number): Degrees => Math.atan(ratio) / RADIANS_PER_DEGREE;

/** The azimuth at which the tangent law gives the gains that equal-power panning gives at `share`. */
function azimuthAlong({ azimuths: [first, last] }: Wall, share: number): Degrees {
  return (first + last) / 2 + atan(tan(90 * share - 45) * tan((last - first) / 2));
}

function shareAlong({ azimuths: [first, last] }: Wall, azimuth: Degrees): number {
  return (45 + atan(tan(azimuth - (first + last) / 2) / tan((last - first) / 2))) / 90;
}

/** Stretches an angle from 0 to 90, so that `knee` becomes `image`. */
function bend(angle: Degrees, knee: Degrees, image: Degrees): Degrees {
  return angle <= knee ? (angle * image) / knee : 90 - ((90 - angle) * (90 - image)) / (90 - knee);
}

export function roomToPolar({ x, y, z }: Vector): Polar {
  const [left, height] = [Math.abs(x), Math.abs(z)];
  const across = Math.max(left, Math.abs(y));
  if (across === 0) return { azimuth: 0, elevation: 90 * Math.sign(z), distance: height };
  const [wall, share] =
    y >= left
      ? [FRONT, left / y]
      : -y > left
        ? [BACK, (1 + left / y) / 2]
        : [SIDE, (1 - y / left) / 2];
  return {
    azimuth: wrapDegrees((x > 0 ? -1 : 1) * azimuthAlong(wall, share)),
    elevation: Math.sign(z) * bend(atan(height / across), 45, 30),
    distance: Math.max(across, height),
  };
}

export function polarToRoom({ azimuth, elevation, distance }: Polar): Vector {
  const turn = wrapDegrees(azimuth);
  const wall = [FRONT, SIDE].find(({ azimuths }) => Math.abs(turn) <= azimuths[1]) ?? BACK;
  const share = shareAlong(wall, Math.abs(turn));
  const [left, front] = wall.from.map((from, i) => from + (wall.to[i] - from) * share);
  const slope = bend(Math.abs(elevation), 30, 45);
  const across = distance * (slope > 45 ? tan(90 - slope) : 1);
  const height = distance * (slope > 45 ? 1 : tan(slope));
  return {
    x: (turn > 0 ? -1 : 1) * across * left,
    y: across * front,
    z: Math.sign(elevation) * height,
  };
}
