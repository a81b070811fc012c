import type { ControlValue, Parameters, ParameterValues } from '../sdk/index.js';
import { checkParameters, toNumber } from '../sdk/parameter-values.js';

type Copy = (
  values: object,
  numbers: Float64Array,
  choices: readonly (readonly string[])[],
) => void;

/** What all instances of one declaration share. */
interface Table {
  readonly ids: readonly string[];
  readonly defaults: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly whole: Uint8Array;
  readonly choices: readonly (readonly string[])[];
  readonly copy: Copy;
  /**
   * Makes an object with every id, and a shape of its own. One that gained many keys in turn would be
   * a slow dictionary, and a literal would share the declaration's shape, whose fields box numbers.
   */
  readonly Values: new () => ParameterValues<Parameters>;
}

const tables = new WeakMap<Parameters, Table>();

function tableOf(declared: Parameters): Table {
  checkParameters(declared);
  const [ids, list] = [Object.keys(declared), Object.values(declared)];
  // `values[id] = x` would box x on the audio path; a store under a literal name does not.
  const stores = list.map(({ type }, i) => {
    const value = {
      float: `n[${i}]`,
      boolean: `n[${i}] >= 0.5`,
      choice: `c[${i}][Math.round(n[${i}])]`,
    };
    return `v[${JSON.stringify(ids[i])}] = ${value[type]};`;
  });
  const fields = list.map(
    ({ type }, i) => `this[${JSON.stringify(ids[i])}] = ${type === 'float' ? NaN : null};`,
  );
  return {
    ids,
    defaults: Float64Array.from(list, (one, i) => toNumber(one, one.default, ids[i])),
    min: Float64Array.from(list, (one) => (one.type === 'float' ? one.min : 0)),
    max: Float64Array.from(list, (one) =>
      one.type === 'float' ? one.max : one.type === 'choice' ? one.choices.length - 1 : 1,
    ),
    whole: Uint8Array.from(list, (one) => Number(one.type === 'float' && one.integer === true)),
    choices: list.map((one) => (one.type === 'choice' ? one.choices : [])),
    Values: Object.assign(new Function(fields.join('\n')) as Table['Values'], {
      prototype: Object.prototype,
    }),
    copy: new Function('v', 'n', 'c', stores.join('\n')) as Copy,
  };
}

/** The live values of one patch's parameters. */
export class ParameterSet {
  readonly ids: readonly string[];
  /** By index. Call `update` after writing. */
  readonly numbers: Float64Array;
  /** What signal blocks see. */
  readonly modulation: Float32Array;
  /** What the factory sees. */
  readonly values: ParameterValues<Parameters>;
  private readonly table: Table;

  constructor(readonly declared: Parameters) {
    const table = (this.table = tables.get(declared) ?? tableOf(declared));
    tables.set(declared, table);
    this.ids = table.ids;
    this.numbers = table.defaults.slice();
    this.modulation = new Float32Array(table.ids.length);
    this.values = new table.Values();
    this.update();
  }

  /** Holds `numbers` within range and shows them to the patch. */
  update(): void {
    const { numbers, table } = this;
    for (let i = 0; i < numbers.length; i++) {
      const held = Math.min(Math.max(numbers[i], table.min[i]), table.max[i]);
      this.modulation[i] = numbers[i] = table.whole[i] === 1 ? Math.round(held) : held;
    }
    table.copy(this.values, numbers, table.choices);
  }

  /** Throws a `UserError` for a value that is out of range. */
  set(id: string, value: ControlValue | undefined): void {
    this.numbers[this.ids.indexOf(id)] = toNumber(this.declared[id], value, id);
    this.update();
  }
}
