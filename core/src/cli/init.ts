import path from 'node:path';
import { Command } from 'commander';
import { refuseExisting, shown, writeText } from '../show/new-files.js';
import { SHOW_FILES } from '../show/show.js';

const SHOW = `// The machine: its channels, its levels and its projects.

Configs {
    Outputs = 1-2         // the hardware outputs in use, as in 1-8 11 12
    // Inputs = 1-2       // live inputs, for sources with "input: 1"
    // Device = "Name"    // \`periphon devices\` lists them
    MasterLevel = 0       // dB
    LimiterLevel = -1     // dB; no output goes above it
}

Projects {
    // address = name [config file] [autoload] [mute]
    /Hello = Hello autoload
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

const CONTENT = `# The content: what sounds, and where.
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

const FILES = {
  'am_config.txt': SHOW,
  'Projects/Hello/Hello_config.txt': RIG,
  'Projects/Hello/project.yaml': CONTENT,
};

export default async function init(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon init')
    .description('Write a small stereo show to start from. It replaces nothing.')
    .argument('[folder]', 'where to put it', '.')
    .parse(argv, { from: 'user' });
  const [folder] = command.processedArgs as string[];
  const taken = new Set([...SHOW_FILES, ...Object.keys(FILES)]);
  refuseExisting(
    [...taken].map((name) => path.join(folder, name)),
    'Name a new folder: periphon init <folder>',
  );
  for (const [name, text] of Object.entries(FILES)) {
    writeText(path.join(folder, name), text);
    console.log(`Wrote ${shown(path.join(folder, name))}`);
  }
  const show = /^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`;
  console.log(`
Next:
  periphon check ${show}
  periphon run ${show}
  periphon render ${show} --out hello.wav --duration 8`);
  return 0;
}
