import { foldName, UserError, type Origin } from '../sdk/index.js';
import type { TreeNode } from './tree.js';
import { textOf } from './values.js';

/** The names in one list of sources, mixes or inserts. Each becomes part of an OSC address. */
export class Names {
  /** Folded, with the line of each. */
  private readonly taken = new Map<string, Origin>();

  /** `count` is how many can also be reached by number. */
  constructor(
    private readonly noun: 'source' | 'mix' | 'insert',
    private readonly count: number,
  ) {}

  read(node: TreeNode, number: number): string {
    const { noun, count, taken } = this;
    const one = `${noun === 'insert' ? 'an' : 'a'} ${noun}`;
    const name = textOf(node, 'name').trim();
    const special = /[/#*,?[\]{}\n]/.exec(name);
    if (special || name === '') {
      const fix = 'A name is part of an OSC address. Use letters, digits, - and _.';
      throw new UserError(`${one}'s name cannot hold ${JSON.stringify(special?.[0] ?? ' ')}`, fix);
    }
    if (/^\d+$/.test(name) && +name !== number && +name >= 1 && +name <= count) {
      const fix = `Messages reach ${one} by its number or its name. Choose a name with a letter.`;
      throw new UserError(`${noun} ${number} cannot be named "${name}", another's number`, fix);
    }
    const earlier = taken.get(foldName(name));
    if (earlier) {
      const message = `the name "${name}" is already used on line ${earlier.line}`;
      throw new UserError(message, `Give each ${noun} its own.`);
    }
    taken.set(foldName(name), node.origin);
    return name;
  }
}
