import { describe } from 'vitest';
import { describeHall } from './support/halls.js';

/** A shoebox with uneven rows and two speakers hung inside it, so that it is not convex. */
const OWN_HALL = [
  'x,y,z',
  ...[-4, -1.5, 1.5, 4].flatMap((x) => [`${x},7,0.1`, `${x * 0.9},7,2.5`]),
  ...[-4.5, 4.5].flatMap((x) => [3, -1, -5].map((y) => `${x},${y},0.4`)),
  ...['0,-6,0', '-3,-4,4', '3,-4,4', '-3,2,4.2', '3,2,4.2', '1,1,1.5', '-1.2,-0.5,1.4'],
].join('\n');

describe('a hall of our own', () => describeHall('hall.csv', OWN_HALL));
