import { clamp, createLayout, dot, expectAtMost, gainPanner } from 'periphon/sdk';
import { RADIANS_PER_DEGREE, spreadOf, toVector, wrapDegrees } from 'periphon/sdk';
import type { Degrees, Speaker } from 'periphon/sdk';
import { assertOneNumber } from './coordinate.js';

const STEREO_ANGLE: Degrees = 30;

/** As the speaker mesh has it: 0.1 degrees. */
const SAME_DIRECTION = Math.cos(0.1 * RADIANS_PER_DEGREE);

/** The speakers that best stand in for one of a stereo pair, on its own side if there are any. */
function nearest(speakers: readonly Speaker[], azimuth: Degrees, taken: number[] = []): number[] {
  const ideal = toVector(azimuth, 0);
  const merits = speakers.map(({ direction }, i) =>
    taken.includes(i) ? -Infinity : dot(direction, ideal) + (direction.x * ideal.x > 1e-3 ? 2 : 0),
  );
  const best = speakers[merits.indexOf(Math.max(...merits))];
  // Speakers in one direction share its sound.
  return [...speakers.keys()].filter(
    (i) => dot(speakers[i].direction, best.direction) > SAME_DIRECTION,
  );
}

export const stereo = gainPanner({
  description: 'Constant-power panning between a left and a right speaker',
  messages: {},
  conformance: { direction: false },
  create(context) {
    expectAtMost(context.args, 0, 'panner.stereo');
    const layout = context.hasLayout
      ? context.layout
      : createLayout({
          name: 'stereo',
          speakers: [
            { name: 'L', azimuth: STEREO_ANGLE },
            { name: 'R', azimuth: -STEREO_ANGLE },
          ],
        });
    const { speakers } = layout;
    const left = nearest(speakers, STEREO_ANGLE);
    const right = nearest(speakers, -STEREO_ANGLE, left);
    const half = wrapDegrees(speakers[left[0]].azimuth - speakers[right[0]].azimuth) / 2;
    const centre = speakers[right[0]].azimuth + half;
    const panPerDegree = Math.abs(half) < 0.1 ? 0 : -1 / half;
    return {
      outputs: layout,
      locate(coord, position) {
        assertOneNumber(coord, 'pan');
        const pan = clamp(coord[0] / 100, -1, 1);
        position.azimuth = wrapDegrees(centre - pan * half);
        position.elevation = 0;
        position.distance = 1;
      },
      gains(source, out) {
        const turn = wrapDegrees(source.azimuth - centre);
        // The rear mirrors the front, so a source can circle without a jump.
        const angle = turn > 90 ? 180 - turn : turn < -90 ? -180 - turn : turn;
        // Azimuth means nothing at a pole, so from halfway there a source moves to the middle.
        const focus = Math.min(1, 2 - Math.abs(source.elevation) / 45) * (1 - spreadOf(source));
        const pan = focus * clamp(angle * panPerDegree, -1, 1);
        const toRight = Math.sin(((1 + pan) * Math.PI) / 4) / Math.sqrt(right.length);
        const toLeft =
          (left[0] === right[0] ? 1 : Math.sin(((1 - pan) * Math.PI) / 4)) / Math.sqrt(left.length);
        for (let i = 0; i < right.length; i++) out[right[i]] = toRight;
        for (let i = 0; i < left.length; i++) out[left[i]] = toLeft;
      },
    };
  },
});
