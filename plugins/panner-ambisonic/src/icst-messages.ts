import { expectAtMost, expectNumber, positionAt, toPolar, UserError } from 'periphon/sdk';
import type { Atom, MessageDeclaration, Polar } from 'periphon/sdk';

export const ICST_MESSAGES: Record<string, MessageDeclaration> = {
  aed: {
    usage: '<id> <azimuth> <elevation> <distance> [group]',
    description: 'Where unplaced sources stand; the azimuth runs clockwise',
    key: 2,
  },
  xyz: { usage: '<id> <x> <y> <z> [group]', description: 'Where unplaced sources stand', key: 2 },
  speaker: {
    usage: 'aed|xyz <id> <three numbers> [group]',
    description: 'Places a speaker',
    rebuild: true,
    key: 3,
  },
  active: { usage: '<0|1>', description: 'Switches all sources off or on', key: 1 },
  active_out: { usage: '<0|1>...', description: 'Switches each speaker off or on', key: 1 },
};

/** The id that stands for every source or speaker. */
export const ALL = -1;

export interface Placement extends Polar {
  readonly form: 'aed' | 'xyz';
  readonly id: number;
}

const COORDINATES = { aed: ['azimuth', 'elevation', 'distance'], xyz: ['x', 'y', 'z'] };

/** Reads `aed|xyz <id> <a> <b> <c> [group]` into Periphon's coordinates. */
export function readPlacement(atoms: readonly Atom[]): Placement {
  const form = atoms.at(0);
  if (form !== 'aed' && form !== 'xyz') {
    throw new UserError(
      'speaker must be followed by aed or xyz',
      'Write: speaker aed <id> <azimuth> <elevation> <distance>',
    );
  }
  expectAtMost(atoms, 6, `${form} ${ICST_MESSAGES[form].usage}`);
  const id = expectNumber(atoms.at(1), 'the id', { min: ALL, integer: true });
  if (id === 0) throw new UserError('the id cannot be 0', 'Ids count from 1, and -1 means all.');
  const [a, b, c] = COORDINATES[form].map((name, i) =>
    expectNumber(atoms.at(2 + i), `the ${name}`, name === 'distance' ? { min: 0 } : {}),
  );
  const { azimuth, elevation, distance } =
    form === 'aed' ? positionAt(-a, b, c) : toPolar({ x: a, y: b, z: c });
  return { form, id, azimuth, elevation, distance };
}

/** The flags after the message's name. */
export function readSwitches([name, ...flags]: readonly Atom[]): boolean[] {
  if (flags.length === 0) throw new UserError(`${name} needs a list`, 'Give 1 for on, 0 for off.');
  return flags.map((flag) => expectNumber(flag, `a switch of ${name}`) !== 0);
}
