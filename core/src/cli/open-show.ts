import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ShowConfig } from '../show/model.js';
import { Problems } from '../sdk/problems.js';
import { onDisk } from '../show/disk.js';
import { readScore, type Score } from '../show/score.js';
import { loadShow } from '../show/show.js';
import type { Log } from '../io/log.js';
import { expectNumber, parseAtom, toProblem, type NumberRule } from '../sdk/index.js';

function logged<T>(log: Log, read: (problems: Problems) => T): T {
  const problems = new Problems();
  const result = read(problems);
  problems.warnings.forEach(log.warn);
  problems.errors.forEach(log.error);
  return result;
}

/** What is wrong goes to the log, and as much as could be read comes back. */
export function openShow(path: string, log: Log): ShowConfig | undefined {
  return logged(log, (problems) => loadShow(path, problems));
}

/** A file named on the command line, in any letter case or Unicode form. */
export const speltOnDisk = (file: string): string =>
  existsSync(file) ? file : (onDisk(resolve(file)) ?? file);

export function openScore(file: string | undefined, log: Log): Score | undefined {
  return file === undefined ? undefined : logged(log, (problems) => readScore(file, problems));
}

/** A parser for a numeric option. */
export function numberOption(rule: NumberRule): (text: string) => number {
  return (text) => {
    try {
      return expectNumber(parseAtom(text), 'It', rule);
    } catch (error) {
      const { message, fix } = toProblem(error);
      throw new InvalidArgumentError(`${message}. ${fix}`);
    }
  };
}

export function portOffsetOption(): Option {
  const rule = { min: -65535, max: 65535, integer: true };
  return new Option('--port-offset <n>', 'add this to every port').argParser(numberOption(rule));
}

export interface ShowOptions {
  readonly score?: string;
  readonly headphones?: boolean;
  readonly hrtf?: string;
}

/** The argument and options that `run` and `render` share. */
export function withShowOptions(command: Command): Command {
  return command
    .argument('[show]', "the show's folder", '.')
    .option('--score <file>', 'messages to send, each after its time in seconds', speltOnDisk)
    .option('--headphones', 'play the speakers for headphones, on two channels')
    .option('--hrtf <file>', 'a SOFA file for --headphones', speltOnDisk);
}
