import type { ControlValue } from './host/controls.js';
import type { Parameters } from './parameters.js';

/** The ids of the parameters that drive one `Filter`. A console draws such bands as a curve. */
export interface FilterBand {
  readonly frequency: string;
  /** Those that are left out stand at a `Filter`'s own defaults. */
  readonly gain?: string;
  readonly q?: string;
  /** A choice among `FILTER_TYPES`. */
  readonly type?: string;
  readonly enabled?: string;
}

export type PanelValues = Readonly<Record<string, ControlValue>>;

/** What a patch's own panel works with, in the browser. */
export interface PanelContext {
  readonly parameters: Parameters;
  /** Calls `listener` with its parameters and meters by id: once all are known, and at each change. */
  subscribe(listener: (values: PanelValues) => void): void;
  /** The values are heard at once, and are saved as one edit when they have come to rest. */
  set(values: PanelValues): void;
}

/**
 * The default export of a patch's `panel`. `Root` is the DOM's `ShadowRoot`, which is the panel's
 * to fill. If it returns a function, that is called when the panel leaves the page.
 */
export type Panel<Root> = (root: Root, context: PanelContext) => unknown;
