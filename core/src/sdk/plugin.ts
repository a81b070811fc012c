import type { Command } from './command.js';
import type { Decoder } from './decoder.js';
import type { Driver } from './driver.js';
import type { LayoutFormat } from './geometry/layout.js';
import type { Hooks } from './host/hooks.js';
import type { Host, HostMode } from './host/host.js';
import type { Provider, Service } from './host/services.js';
import type { MidiSystem } from './midi-system.js';
import type { PatchFactory } from './patch.js';
import type { Scaffold } from './scaffold.js';

/** The version of the plugin contract that this host speaks. */
export const CONTRACT = 1;

/** A plugin package's default export. */
export interface Plugin {
  readonly name: string;
  /** Write the number, not the constant: it says what the plugin was written against. */
  readonly contract: typeof CONTRACT;
  /** Factories, by their `patch =` names. */
  readonly patches?: Readonly<Record<string, PatchFactory>>;
  readonly layoutFormats?: readonly LayoutFormat[];
  /** Readers of sound files. */
  readonly decoders?: readonly Decoder[];
  /** Ways to reach sound devices, by their `--device` names. */
  readonly drivers?: Readonly<Record<string, Driver>>;
  /** Ways to reach MIDI ports, by the prefix of their names. The manifest must list them. */
  readonly midiSystems?: Readonly<Record<string, MidiSystem>>;
  /** Subcommands of `periphon`, by name. */
  readonly commands?: Readonly<Record<string, Command>>;
  /** Adds files to the show that `periphon init` writes. */
  readonly scaffold?: Scaffold;
  /** Services for other plugins. They are made before `hooks` is called. */
  readonly provides?: readonly Provider[];
  /** Their providers start first; `host.service` then gives each. */
  readonly requires?: readonly Service[];
  /** Called once, in the host process. It shares no variables with a patch's instances. */
  hooks?(hooks: Hooks, host: Host): void | Promise<void>;
}

/**
 * Work that the host has a patch do, though no `patch =` line asks for it.
 *
 * - `strip`: on each system input and output, and each aux. Its parameters' ids are the strip's points,
 *   as is a modulation output `dynamics/reduction`. Its side-chain is every channel of its kind.
 * - `limiter`: last of all. It has a `ceiling` in dB, a modulation output `gain`, and one block of latency.
 * - `crossover`, `alignment`: room tuning, wherever a path ends at a layout's speakers.
 * - `headphones`: turns the system outputs into two channels.
 */
export type Duty = 'strip' | 'limiter' | 'crossover' | 'alignment' | 'headphones';

/**
 * The `periphon` field of a plugin's package.json. It lets the host import a package only when a
 * show needs it. A package without the field is imported to see what it holds.
 */
export interface PluginManifest {
  readonly patches?: readonly string[];
  /** The patch that it offers for a duty. A show's own plugin comes before the host's. */
  readonly duties?: Readonly<Partial<Record<Duty, string>>>;
  /** File extensions that its layout formats read. */
  readonly layouts?: readonly string[];
  /** File extensions that its decoders read. */
  readonly decoders?: readonly string[];
  /** The names of its drivers. */
  readonly drivers?: readonly string[];
  /** One of those, to be used when `--device` names no driver. */
  readonly defaultDriver?: string;
  /** The names of its MIDI systems. */
  readonly midiSystems?: readonly string[];
  /** Import it at start-up for its hooks: always, or in these modes. */
  readonly hooks?: boolean | readonly HostMode[];
  /** Start it before the others, which may send its messages as they start. */
  readonly early?: boolean;
  /** The names of its services. It is imported when a plugin requires one. */
  readonly provides?: readonly string[];
  /** Sections of the show's config that it reads. */
  readonly sections?: readonly string[];
  /** Import it in `periphon init`, for its `scaffold`. */
  readonly scaffold?: boolean;
  /** Its subcommands, each with a line of help. */
  readonly commands?: Readonly<Record<string, string>>;
}

export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
