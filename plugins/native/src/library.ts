import { statSync } from 'node:fs';
import path from 'node:path';
import { UserError } from 'periphon/sdk';
import { SIGNATURES } from './signatures.js';

/** A C pointer. Koffi passes a BigInt without allocating. */
export type Pointer = bigint;

/** The functions of include/bbx_ffi.h. Only `Graph` calls them. */
export interface Library {
  /** As errors should show it. */
  readonly label: string;
  create(): Pointer | null;
  destroy(handle: Pointer): void;
  prepare(handle: Pointer, sampleRate: number, bufferSize: number, channels: number): number;
  reset(handle: Pointer): number;
  process(
    handle: Pointer,
    inputs: Pointer,
    outputs: Pointer,
    channels: number,
    frames: number,
    parameters: Pointer,
    parameterCount: number,
    events: Pointer | null,
    eventCount: number,
  ): void;
  /** Where a view starts. It must be made on an `ArrayBuffer`, whose memory never moves. */
  addressOf(view: ArrayBufferView): Pointer;
  /** A C array of pointers. */
  table(pointers: readonly Pointer[]): ArrayBufferView;
}

// Koffi unloads a library that is collected, so each is held for the life of the thread.
const libraries = new Map<string, Library>();

/**
 * For a name that is already loaded, dlopen returns the old code even if the file was rebuilt. So
 * each build gets its own spelling of the same path: the bits of its time, as `./` and `/`.
 */
function nameOfBuild(file: string): string {
  if (process.platform !== 'linux') return file;
  const bits = (statSync(file).mtimeMs >>> 0).toString(2);
  const detour = bits.replaceAll('0', '/').replaceAll('1', './');
  return `${path.dirname(file)}/${detour}${path.basename(file)}`;
}

export async function loadLibrary(location: string, label: string): Promise<Library> {
  const file = nameOfBuild(location);
  const { default: koffi } = await import('koffi');
  const known = libraries.get(file);
  if (known) return known;

  let handle: ReturnType<typeof koffi.load>;
  try {
    // Binding every symbol now turns a missing one into an error here, not a crash mid-show.
    handle = koffi.load(file, { lazy: false });
  } catch (error) {
    const cause = (error as Error).message.replace(/^Failed to load shared library: /, '');
    throw new UserError(
      `cannot load the library ${label}: ${cause.replace(`${file}: `, '')}`,
      `Build it as a shared library for ${process.platform} on ${process.arch}, and install the libraries that it links to.`,
    );
  }

  const missing: string[] = [];
  const functions = Object.entries(SIGNATURES).flatMap(([name, [result, ...args]]) => {
    try {
      return [[name, handle.func(`bbx_graph_${name}`, result, args)]];
    } catch {
      missing.push(`bbx_graph_${name}`);
      return [];
    }
  });
  if (missing.length > 0) {
    throw new UserError(
      `the library ${label} does not export ${missing.join(', ')}`,
      'Define all five functions of bbx_ffi.h. In C++, include that header so that they are extern "C".',
    );
  }

  const library: Library = {
    ...Object.fromEntries(functions),
    label,
    addressOf: (view) => koffi.address(view),
    table(pointers) {
      const table = new DataView(new ArrayBuffer(pointers.length * koffi.sizeof('void *')));
      koffi.encode(table.buffer, 'void *', pointers, pointers.length);
      return new Uint8Array(table.buffer);
    },
  };
  libraries.set(file, library);
  return library;
}
