import { parseAtom, type NumberRule } from './atoms.js';

/** The units that may follow a number, by its own unit, with the factor of each. */
const UNITS = {
  dB: { db: 1, dbfs: 1 },
  Hz: { hz: 1, khz: 1000, k: 1000 },
  ms: { ms: 1, s: 1000 },
  s: { s: 1, ms: 0.001 },
  m: { m: 1, cm: 0.01 },
  degrees: { '°': 1, º: 1, deg: 1, degrees: 1 },
} as const;

export interface QuantityRule extends NumberRule {
  readonly unit?: keyof typeof UNITS;
}

/**
 * A number as people type it, such as `–6 dB` or `250 ms`, in `unit`. Undefined for other text, and
 * for a unit that does not fit.
 */
export function parseQuantity(typed: string, unit = ''): number | undefined {
  const text = typed.replace(/[\u2010-\u2015\u2212]/g, '-').trim();
  const known = Object.hasOwn(UNITS, unit) ? UNITS[unit as keyof typeof UNITS] : {};
  for (const [suffix, factor] of [['', 1] as const, ...Object.entries<number>(known)]) {
    if (!text.toLowerCase().endsWith(suffix)) continue;
    const digits = text.slice(0, text.length - suffix.length).trim();
    const value = parseAtom(digits.replace(/^-\.inf$/i, '-inf'));
    if (typeof value !== 'number') continue;
    // 44.1 kHz must come out as a whole number.
    return factor === 1 ? value : Number((value * factor).toPrecision(15));
  }
  return undefined;
}
