import type { Frames, Hertz } from './units.js';

// A driver carries buffers between the engine and a sound system.
//
// [lister] marks a method that is called in a short-lived process of its own, where it may print,
// hang or crash without harm. [device] marks one that is called in the engine's device thread.
// The host's process may import the plugin too, so load native code in these methods only.

/** Reaches the devices of one sound system. */
export interface Driver {
  /**
   * [lister] The devices that are there now. It may allocate and wait. `named` is true if the user
   * asked for this driver by name, and so would be helped by a `UserError` that says why it has none.
   */
  list(named?: boolean): readonly DeviceInfo[] | Promise<readonly DeviceInfo[]>;
  /**
   * [device] Opens a device, once for each engine process. It may allocate and wait. It throws a
   * `UserError` if it cannot give exactly what is asked, and never settles for another device.
   */
  open(options: DeviceOptions, buffers: DeviceBuffers): DeviceStream | Promise<DeviceStream>;
}

export interface DeviceInfo {
  /** Unique among the driver's devices. Without an `identity`, the same after a loss and return. */
  readonly name: string;
  /** What the driver knows the device by if it comes back under another name. `open` is given it. */
  readonly identity?: string;
  readonly outputs: number;
  /** Set if outputs beyond this many may be mixed down or dropped. A wider show gets a warning. */
  readonly assuredOutputs?: number;
  readonly inputs: number;
  /** The rate that it prefers. */
  readonly sampleRate: Hertz;
  /** Set by a device that dictates its clock: the show then takes this buffer size and that rate. */
  readonly period?: Frames;
  /**
   * The size of a buffer, how many should wait for it, and how many the projects should render
   * ahead, at `Latency = normal`.
   * A queue of 0 says that it can keep none: `exchange` returns inside the
   * sound system's own cycle, and the next is due within half a buffer.
   */
  readonly buffers?: {
    readonly frames?: Frames;
    readonly queue: number;
    readonly renderAhead: number;
  };
  /** Such as ALSA or Core Audio. */
  readonly hostApi?: string;
  /** Whether to play through it when no device is named. */
  readonly isDefault?: boolean;
  /** A worse way to a device, which a part of a name means only if it fits no other. */
  readonly isFallback?: boolean;
  /** Whether `open` takes it as the `inputDevice` of another of this driver's devices. */
  readonly capturesAlone?: boolean;
}

/** Exactly as `list` gave them. */
export interface DeviceName {
  readonly name: string;
  readonly identity?: string;
}

export interface DeviceOptions extends DeviceName {
  /** Where the inputs come from, if not from this device. The driver takes up the clocks' drift. */
  readonly inputDevice?: DeviceName;
  readonly outputs: number;
  readonly inputs: number;
  readonly sampleRate: Hertz;
  /** The size of a buffer. */
  readonly frames: Frames;
  /** How many buffers the show would have wait for the device, besides the one being handed over. */
  readonly queue: number;
}

/** One buffer each, interleaved. They never move, and are the driver's during an `exchange`. */
export interface DeviceBuffers {
  readonly input: Float32Array;
  readonly output: Float32Array;
  /** For a driver that carries MIDI. */
  readonly midi?: DeviceMidi;
}

/** [device] Whole messages, to and from the host's plugins. Neither method allocates or waits. */
export interface DeviceMidi {
  /** Hands over a message that arrived `offset` frames into this `input` buffer. It is copied. */
  receive(bytes: Uint8Array, start: number, length: number, offset?: Frames): void;
  /** Puts the next message to send in an array of `LIMITS.midiBytes`, and gives its length, or 0. */
  next(into: Uint8Array): number;
}

/** It has no `close`, since closing a lost device can hang: it lasts until its process is killed. */
export interface DeviceStream {
  /**
   * [device] Takes `output`, waits until the device wants the next, and fills `input`. This paces
   * the show. It may block the thread and return nothing, which need not allocate, or return a
   * promise; it must allocate nothing more. The first call starts the stream. Calls never overlap.
   *
   * If it throws, or waits for a second, the device counts as lost. The host then starts a new
   * engine, and calls `open` with the same options until that succeeds.
   */
  exchange(): void | Promise<void>;
  /** How often the device has run dry. Read after each `exchange`. */
  readonly underruns: number;
  /** From an `exchange` ending until the next `output` is heard. Read after each `exchange`. */
  readonly latency: Frames;
  /** How long before an `exchange` ends the first frame of `input` reached the device. By default, a buffer. */
  readonly inputLatency?: Frames;
  /**
   * True while the `inputDevice` gives no sound, and `input` is left silent. Once `list` has that
   * device again, the host starts a new engine. Read after each `exchange`.
   */
  readonly inputLost?: boolean;
}
