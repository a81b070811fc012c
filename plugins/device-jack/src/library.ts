import type { LibraryHandle } from 'koffi';
import { UserError } from 'periphon/sdk';
import { relayedCycles } from './relay.js';

export type Pointer = bigint;

export const AUDIO = '32 bit float mono audio';
export const MIDI = '8 bit raw midi';
export const PortFlag = { input: 1, output: 2, physical: 4 } as const;

/** The JACK library. Nothing that a cycle calls allocates: each result is a small integer. */
export interface Jack {
  open(name: string): Pointer | null;
  close(client: Pointer): number;
  sampleRate(client: Pointer): number;
  period(client: Pointer): number;
  ports(client: Pointer, type: string, flags: number): string[];
  register(client: Pointer, name: string, type: string, flags: number): Pointer | null;
  portName(port: Pointer): string;
  connect(client: Pointer, from: string, to: string): number;
  disconnect(client: Pointer, from: string, to: string): number;
  isConnected(client: Pointer, from: string, to: string): boolean;
  /** For a thread whose event loop turns. */
  onShutdown(client: Pointer, listener: () => void): void;
  /** Starts the client, and leaves its cycles for the caller to take with `wait` and `signal`. */
  activate(client: Pointer): number;
  /** Blocks until a cycle begins, and gives its length. */
  wait(client: Pointer): number;
  signal(client: Pointer, status: 0): void;
  /** The frame on which the server's current cycle began, modulo 2³². */
  cycleStart(client: Pointer): number;
  /** Fills `range` with the least and the most. Mode 0 is capture, and 1 playback. */
  latencyRange(port: Pointer, mode: 0 | 1, range: Int32Array): void;
  buffer(port: Pointer, frames: number): Pointer;
  /** The low 32 bits of `buffer`, which tell buffers apart without making a BigInt. */
  bufferKey(port: Pointer, frames: number): number;
  view(address: Pointer, bytes: number): ArrayBuffer;
  midiBufferSize(client: Pointer): number;
  midiCount(buffer: Pointer): number;
  /** Fills `event` with a `jack_midi_event_t`: a time, a size and an address, a word each. */
  midiGet(event: Int32Array, buffer: Pointer, index: number): number;
  midiClear(buffer: Pointer): void;
  midiWrite(buffer: Pointer, frame: number, bytes: Uint8Array, length: number): number;
  /** How many 32-bit integers a pointer takes. */
  readonly word: number;
}

const NO_START_SERVER = 1;

/**
 * jackd's own process thread cannot run JavaScript, so it is given a system function that never
 * returns, and the device thread takes the cycles in its place.
 */
const PLATFORMS = {
  win32: {
    libraries: ['libjack64.dll', 'libjack.dll'],
    park: { library: 'kernel32.dll', name: 'Sleep', argument: 0xffffffff },
  },
  darwin: {
    libraries: ['', '/usr/local/lib/', '/opt/homebrew/lib/'].map((at) => `${at}libjack.0.dylib`),
    park: { library: 'libSystem.B.dylib', name: 'pause', argument: 0 },
  },
  other: { libraries: ['libjack.so.0'], park: { library: null, name: 'pause', argument: 0 } },
};

function firstOf(files: readonly string[], load: (file: string) => LibraryHandle): LibraryHandle {
  for (const file of files) {
    try {
      return load(file);
    } catch {
      // It may be in the next place.
    }
  }
  throw new UserError(
    `cannot load the JACK library, ${files[0]}`,
    "Install JACK 2 (Debian's jackd2, or from jackaudio.org), or PipeWire's JACK layer (pipewire-jack).",
  );
}

function isPipeWire(library: LibraryHandle): boolean {
  try {
    return String(library.func('const char *jack_get_version_string()')()).includes('PipeWire');
  } catch {
    // JACK 1 lacks the function.
    return false;
  }
}

export async function loadJack(): Promise<Jack> {
  const { default: koffi } = await import('koffi');
  const { platform } = process;
  const { libraries, park } =
    PLATFORMS[platform === 'win32' || platform === 'darwin' ? platform : 'other'];
  const library = firstOf(libraries, (file) => koffi.load(file));
  const declare = <Result>(prototype: string): ((...args: unknown[]) => Result) =>
    library.func(prototype) as (...args: unknown[]) => Result;
  const open = declare<Pointer | null>('void *jack_client_open(const char *, int, void *)');
  const getPorts = declare<Pointer | null>(
    'void *jack_get_ports(void *, const char *, const char *, unsigned long)',
  );
  const free = declare<undefined>('void jack_free(void *)');
  const register = declare<Pointer | null>(
    'void *jack_port_register(void *, const char *, const char *, unsigned long, unsigned long)',
  );
  const setThread = declare<number>('int jack_set_process_thread(void *, void *, uintptr_t)');
  const activate = declare<number>('int jack_activate(void *)');
  const typeSize = declare<number>('size_t jack_port_type_get_buffer_size(void *, const char *)');
  const byName = declare<Pointer | null>('void *jack_port_by_name(void *, const char *)');
  const connectedTo = declare<number>('int jack_port_connected_to(void *, const char *)');
  const onShutdown = declare<undefined>('void jack_on_shutdown(void *, void *, void *)');
  const pointerSize = koffi.sizeof('void *');
  const parking = koffi.load(park.library).symbol(park.name);
  const setCallback = declare<number>('int jack_set_process_callback(void *, void *, void *)');
  const cycles: Pick<Jack, 'activate' | 'wait' | 'signal'> = isPipeWire(library)
    ? relayedCycles(koffi, (client, call) => setCallback(client, call, null) || activate(client))
    : {
        activate: (client) => setThread(client, parking, park.argument) || activate(client),
        wait: declare('int jack_cycle_wait(void *)'),
        signal: declare('void jack_cycle_signal(void *, int)'),
      };
  return {
    open: (name) => open(name, NO_START_SERVER, null),
    close: declare('int jack_client_close(void *)'),
    sampleRate: declare('int jack_get_sample_rate(void *)'),
    period: declare('int jack_get_buffer_size(void *)'),
    ports(client, type, flags) {
      const list = getPorts(client, null, type, flags);
      if (!list) return [];
      const names: string[] = [];
      const at = (index: number): string | null =>
        koffi.decode(list, index * pointerSize, 'const char *') as string | null;
      for (let name; (name = at(names.length));) names.push(name);
      free(list);
      return names;
    },
    register: (client, name, type, flags) => register(client, name, type, flags, 0),
    portName: declare('const char *jack_port_name(void *)'),
    connect: declare('int jack_connect(void *, const char *, const char *)'),
    disconnect: declare('int jack_disconnect(void *, const char *, const char *)'),
    isConnected(client, from, to) {
      const [port, other] = [byName(client, from), byName(client, to)];
      return port !== null && other !== null && connectedTo(port, to) !== 0;
    },
    onShutdown(client, listener) {
      const type = koffi.pointer(koffi.proto('void', ['void *']));
      onShutdown(client, koffi.register(listener, type), null);
    },
    ...cycles,
    cycleStart: declare('int jack_last_frame_time(void *)'),
    latencyRange: declare('void jack_port_get_latency_range(void *, int, void *)'),
    buffer: declare('void *jack_port_get_buffer(void *, int)'),
    bufferKey: declare('int jack_port_get_buffer(void *, int)'),
    view: (address, bytes) => koffi.view(address, bytes),
    midiBufferSize: (client) => typeSize(client, MIDI),
    midiCount: declare('int jack_midi_get_event_count(void *)'),
    midiGet: declare('int jack_midi_event_get(void *, void *, int)'),
    midiClear: declare('void jack_midi_clear_buffer(void *)'),
    midiWrite: declare('int jack_midi_event_write(void *, int, void *, size_t)'),
    word: pointerSize / 4,
  };
}
