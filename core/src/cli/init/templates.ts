const showConfig = (
  project: string,
): string => `// The machine: its channels, its levels and its projects.

Configs {
    Outputs = 1-2         // the hardware outputs in use, as in 1-8 11 12
    // Inputs = 1-2       // live inputs, for sources with "input: 1"
    // Device = "Name"    // \`periphon devices\` lists them
    MasterLevel = 0       // dB
    LimiterLevel = -1     // dB; no output goes above it
}

Projects {
    // address = name [config file] [autoload] [mute]
    /${project} = ${project} autoload
}
`;

const RIG = `// The rig: which panner puts this project's sounds on which speakers.

Project {
    volume = 0    // dB
}

Panner {
    // Change this one line to hear another algorithm, such as panner.ambisonic 3.
    // \`periphon plugin list\` shows them all.
    patch = panner.3d.vbap

    // stereo, quad, 5.1, 7.1, 7.1.4, ring <n>, or a layout file.
    // For more speakers, widen Outputs in am_config.txt too.
    layout = stereo
}
`;

const DEMO_CONTENT = `# The content: what sounds, and where.
# Azimuth is in degrees: 0 is in front, and positive is to the left. Gain is in dB.

sources:
  - name: surf
    signal: pink
    gain: { lfo: sine, hz: 0.2, min: -24, max: -12 }
    azimuth: { lfo: sine, hz: 0.125, min: -30, max: 30 }

  - name: bell
    signal: sine 660
    gain: { lfo: saw, hz: 0.5, min: -14, max: -70 }
    azimuth: { lfo: square, hz: 0.25, min: -30, max: 30 }

  # To play a sound of your own, put it beside this file:
  # - name: voice
  #   file: voice.wav
  #   loop: true
  #   azimuth: 15
`;

const EMPTY_CONTENT = `# Sources that are always there, such as a live microphone.
# A sound that a cue plays needs no line here.

sources: []
# sources:
#   - name: voice
#     input: 1        # with "Inputs = 1-2" in am_config.txt
#     azimuth: 15     # degrees: 0 is in front, and positive is to the left
`;

export interface Template {
  /** The project's folder in the show. */
  readonly folder: string;
  readonly sources: readonly string[];
  /** By their paths in the show. */
  readonly files: Readonly<Record<string, string>>;
}

function template(project: string, content: string, sources: readonly string[]): Template {
  const folder = `Projects/${project}`;
  const files = {
    'am_config.txt': showConfig(project),
    [`${folder}/${project}_config.txt`]: RIG,
    [`${folder}/project.yaml`]: content,
  };
  return { folder, sources, files };
}

/** It sounds with no files. */
export const HELLO = template('Hello', DEMO_CONTENT, ['surf', 'bell']);
/** It is silent until something plays the user's sounds. */
export const FOR_SOUNDS = template('Main', EMPTY_CONTENT, []);
