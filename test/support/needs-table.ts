/** All that a test may ask of the machine beyond Node, and how to get it. */
export const NEEDS = {
  chromium: 'apt install chromium fonts-dejavu-core, or name a browser in CHROMIUM',
  'espeak-ng': 'apt install espeak-ng',
  ffmpeg: 'apt install ffmpeg',
  flac: 'apt install flac',
  gcc: 'apt install build-essential',
  git: 'apt install git',
  jack: 'apt install jackd2 libasound2-plugins',
  kemar: 'apt install libmysofa1, or name MIT_KEMAR_normal_pinna.sofa in PERIPHON_KEMAR',
  libltc: 'apt install libltc-dev build-essential',
  linux: 'run the tests on Linux',
  naudiodon: 'apt install build-essential python3, then npm ci',
  oscsend: 'apt install liblo-tools',
  prlimit: 'apt install util-linux',
  'pw-jack': 'apt install pipewire-jack',
  samples: 'name a folder with samples/ and layouts/ in PERIPHON_SAMPLES; see docs/testing.md',
  'sndfile-convert': 'apt install sndfile-programs',
  sox: 'apt install sox',
  wine: 'on x86-64, apt install wine wine64',
};

export type Need = keyof typeof NEEDS;

export const skipNote = (missing: Need[]) => `needs ${missing.join(' ')}`;

export const needsIn = (note = '') =>
  note.startsWith('needs ') ? (note.split(' ').slice(1) as Need[]) : [];
