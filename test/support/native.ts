import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { needs } from './needs.js';
import { ROOT } from './show.js';

const NATIVE = path.join(ROOT, 'plugins/native');

/** Builds the shipped example as `fader.so` in a folder, after `edit` has had its source. */
export function buildFader(folder: string, edit = (source: string) => source, from = NATIVE) {
  needs('gcc');
  const input = edit(fs.readFileSync(path.join(from, 'example/fader.c'), 'utf8'));
  const flags = '-std=c99 -O2 -Wall -Wextra -Werror -shared -fPIC -x c - -o fader.so -lm';
  const includes = ['include', 'example'].map((name) => `-I${path.join(from, name)}`);
  execFileSync('gcc', [...includes, ...flags.split(' ')], { cwd: folder, input });
  fs.copyFileSync(path.join(from, 'example/parameters.json'), path.join(folder, 'parameters.json'));
  return folder;
}

/** For `buildFader`: the library dies of a segmentation fault once it is muted. */
export const crashWhenMuted = (source: string) =>
  `#include <signal.h>\n${source.replace('uint32_t done = 0;', 'if (params[PARAM_MUTE]) raise(SIGSEGV);\n$&')}`;

/** The lines of a Panner section whose transform is the fader. */
export const throughFader = (...messages: string[]) =>
  `patch = panner.3d.vbap\nlayout = ring 8\nuse_transform = 1\nTransform {\npatch = native fader.so\n${messages.map((message) => `msg = ${message}\n`).join('')}}`;
