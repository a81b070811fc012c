import type { Hooks } from './hooks.js';
import type { Host, HostMode } from './host.js';
import type { LayoutFormat } from './layout.js';
import type { PatchFactory } from './patch.js';
/** The version of the plugin contract that this host speaks. */
export declare const CONTRACT = 1;
/** Gets the words after its name, and returns the exit code. A `UserError` is printed. */
export type Command = (argv: readonly string[]) => Promise<number>;
/** A plugin package's default export. */
export interface Plugin {
    readonly name: string;
    /** Write the number, not the constant: it says what the plugin was written against. */
    readonly contract: typeof CONTRACT;
    /** Factories, by their `patch =` names. */
    readonly patches?: Readonly<Record<string, PatchFactory>>;
    readonly layoutFormats?: readonly LayoutFormat[];
    /** Subcommands of `periphon`, by name. */
    readonly commands?: Readonly<Record<string, Command>>;
    /** Called once, in the host process. It shares no variables with a patch's instances. */
    hooks?(hooks: Hooks, host: Host): void | Promise<void>;
}
/**
 * The `periphon` field of a plugin's package.json. It lets the host import a package only when a
 * show needs it. A package without the field is imported to see what it holds.
 */
export interface PluginManifest {
    readonly patches?: readonly string[];
    /** File extensions that its layout formats read. */
    readonly layouts?: readonly string[];
    /** Import it at start-up for its hooks: always, or in these modes. */
    readonly hooks?: boolean | readonly HostMode[];
    /** Sections of the show's config that it reads. */
    readonly sections?: readonly string[];
    /** Its subcommands, each with a line of help. */
    readonly commands?: Readonly<Record<string, string>>;
}
export declare function definePlugin(plugin: Plugin): Plugin;
