import path from 'node:path';
import { foldName, type NewProject, type NewSound } from 'periphon/sdk';

const HEAD = `# Go runs these cues in order. Times are in seconds, gains in dB, and azimuths in degrees:
# 0 is in front, and positive is to the left. Some steps to copy:
#
#   - { file: sounds/rain.wav, name: rain, loop: true, gain: -6, azimuth: 30, fade: 2 }
#   - { change: rain, gain: -18, fade: 5, wait: 1 }
#   - { stop: rain, fade: 3 }

version: 1
go_guard: 0.25 # a second Go this soon is a bouncing button, and is ignored

cues:
`;

/** Bare where YAML could not take it for anything but this text, even inside `{ }`. */
function scalar(text: string): string {
  const bare = /^\p{L}([\p{L}\p{N}_./ -]*[\p{L}\p{N}])?$/u.test(text);
  if (bare && !/^(true|false|null|yes|no|on|off)$/i.test(text)) return text;
  // JSON's strings are YAML's, once the line breaks and marks that JSON leaves bare are escaped.
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Numbers the repeats, since a name must reach one thing. */
function distinct(names: readonly string[], joint: string): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let number = 2; taken.has(foldName(free)); number++) free = `${name}${joint}${number}`;
    taken.add(foldName(free));
    return free;
  });
}

const stemOf = ({ file }: NewSound): string => path.posix.parse(file).name.trim();

/** A name of digits alone would be taken for another cue's ID. */
const titleOf = (sound: NewSound): string =>
  /\p{L}/u.test(stemOf(sound)) ? stemOf(sound) : `Sound ${stemOf(sound)}`.trim();

/** One word to type in later steps: `03 Door slam (2).wav` gives `door-slam-2`. */
function handleOf(sound: NewSound): string {
  const words =
    stemOf(sound)
      .toLowerCase()
      .normalize()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const first = words.findIndex((word) => /\p{L}/u.test(word));
  return (first < 0 ? ['sound', ...words] : words.slice(first)).join('-');
}

function describe({ channels, duration }: NewSound): string {
  const kind = ['mono', 'stereo'].at(channels - 1) ?? `${channels} channels`;
  return `${duration.toFixed(1)} s, ${kind}`;
}

const cue = (id: number, name: string, step: string): string =>
  `  - id: ${id}\n    name: ${scalar(name)}\n    steps:\n      - ${step}\n`;

function soundCues(sounds: readonly NewSound[]): string[] {
  const titles = distinct(sounds.map(titleOf), ' ');
  const handles = distinct(sounds.map(handleOf), '-');
  return sounds.map((sound, i) => {
    const step = `{ file: ${scalar(sound.file)}, name: ${scalar(handles[i])} }`;
    return cue(i + 1, titles[i], `${step} # ${describe(sound)}`);
  });
}

function sourceCues(sources: readonly string[]): string[] {
  if (sources.length === 0) return [];
  const list = `[${sources.map(scalar).join(', ')}]`;
  return [cue(1, 'Fade out', `{ stop: ${list}, fade: 2 }`), cue(2, 'Play', `{ play: ${list} }`)];
}

/** The cue file of a new show: a cue for each sound, or else two that work its sources. */
export function scaffold({ sources, sounds }: NewProject): Record<string, string> {
  const cues = sounds.length > 0 ? soundCues(sounds) : sourceCues(sources);
  return { 'cues.yaml': HEAD + cues.join('\n') };
}
