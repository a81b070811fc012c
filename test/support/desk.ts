import path from 'node:path';
import { makeShow, RATE, render, wavBytes, type Files, type ShowOptions } from './show.js';

export const constant = (value: number, seconds: number) =>
  new Float32Array(Math.round(seconds * RATE)).fill(value);

interface DeskOptions extends ShowOptions {
  /** What arrives at the system inputs. */
  inputs: Float32Array[];
  mixes?: object[];
  /** The lines of the Panner section, which has outputs 1 to 4. */
  panner?: string;
}

/** Speakers on outputs 1 to 4, auxes on 5 and 6, and the listen buses on 7 and 8. */
export function deskShow(options: DeskOptions) {
  const { inputs, sources = [], mixes, panner = 'patch = panner.3d.vbap', configs = '' } = options;
  const files: Files = {
    'in.wav': wavBytes(inputs),
    'Projects/P/project.yaml': JSON.stringify({ sources, mixes }),
    ...options.files,
  };
  return makeShow({
    rig: `Project {\nvolume = 0\n}\nAux {\noutput_channels = 5-6\n}
Panner {\n${panner}\nlayout = ring 4\noutput_channels = 1-4\n}\n`,
    sections: 'Listen {\nBus1 = 7\nBus2 = 8\n}',
    ...options,
    configs: `Inputs = 1-${inputs.length}\n${configs}`,
    files,
  });
}

/** A score's line may be `time address = values`, or `time address?`. */
export function playDesk(show: string, lines: string, duration: number) {
  const score = lines
    .replace(/^(\S+) ([^/=\n][^=\n]*) = /gm, '$1 /set "$2" ')
    .replace(/^(\S+) ([^/\n].*)\?$/gm, '$1 /get "$2"');
  const result = render(show, { score, duration, args: ['--input', path.join(show, 'in.wav')] });
  const answers = [...result.stdout.matchAll(/^([A-Z][^=\n]*) = (.*)/gm)];
  return { ...result, got: new Map(answers.map(([, address, value]) => [address, value])) };
}
