/** Far above real use. Anything beyond is refused before work is spent on it. */
export const LIMITS = {
  channels: 1024,
  /** In one project. */
  sources: 4096,
  mixes: 64,
  listenBuses: 2,
  /** In one row. */
  inserts: 32,
  /** At which a file can be played. */
  rate: { min: 0.03, max: 8 },
  /** Of one patch, in seconds. */
  latency: 10,
  /** Of a delay panner, in seconds. */
  delay: 2,
  /** Configs, projects and layouts. */
  configBytes: 4 * 1024 * 1024,
  /** Settings and sections in a text config. A full matrix of 256 by 256 takes 65,536. */
  configSettings: 100_000,
  /** In one map of a project's file. */
  parameters: 1024,
  /** In a file's name, with its folders. */
  pathLength: 4096,
  /** In one YAML file, with every alias written out, so that a few lines cannot grow into billions. */
  yamlValues: 500_000,
  scoreBytes: 256 * 1024 * 1024,
  /** What `--resume` reads. */
  stateBytes: 128 * 1024 * 1024,
  /** In seconds. */
  scoreTime: 1e7,
  scoreLinesOutOfOrder: 1_000_000,
  /** In a sound file that a patch reads whole, over all its channels. */
  soundSamples: 2 ** 25,
  nesting: 32,
  /** In one edit of a file. */
  changes: 10_000,
  waitingEdits: 256,
  /** Earlier versions of a show's files: in all, and their size. */
  versions: 200,
  historyBytes: 64 * 1024 * 1024,
  /** In one MIDI message. */
  midiBytes: 8192,
  /** From one MIDI port: about twenty times what a cable carries. */
  midiBytesPerSecond: 65_536,
  /** For `host.signals.send`: how many outputs, and how many frames ahead. */
  signalOutputs: 4,
  signalsAhead: 65_536,
} as const;
