import { parseQuantity, type PlainValue } from 'periphon/sdk';

/** Without the noise of a conversion, and never -0. */
export const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

/** A number of a file, which may have been written with its unit. */
export function numberIn(value: PlainValue | undefined, unit?: string): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? parseQuantity(value, unit) : undefined;
}

/** The same for what was typed into a field. */
export function expectNumberIn(value: PlainValue | undefined, unit?: string): number {
  const number = numberIn(value, unit);
  if (number !== undefined && Number.isFinite(number)) return number;
  throw new Error('Give a number.');
}

/** `wanted`, or else that with the first number that makes it new. */
export function freeName(wanted: string, taken: readonly string[]): string {
  const isTaken = (name: string): boolean => taken.some((one) => one.toLowerCase() === name);
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted}${number}`;
  return name;
}
