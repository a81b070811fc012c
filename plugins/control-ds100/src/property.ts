import type { Cues } from 'periphon-cues/service';
import type { Atom, Host, ProjectInfo } from 'periphon/sdk';
import type { Ds100Settings } from './settings.js';

export const ROOT = '/dbaudio1';

export interface Context {
  readonly host: Pick<Host, 'controls' | 'show' | 'clock' | 'problems'>;
  readonly project: ProjectInfo;
  readonly settings: Ds100Settings;
  readonly cues: Cues | undefined;
}

export type Index = 'area' | 'source' | 'output';

/** One address of the DS100. `at` holds its indices, from 1. */
export interface Property {
  readonly indices: readonly Index[];
  /** Its arguments' OSC types. */
  readonly tags: string;
  /** Left out for a command, which acts with no arguments too. */
  read?(context: Context, at: readonly number[]): Atom[];
  write?(context: Context, at: readonly number[], args: readonly Atom[]): void;
}

export type Properties = Readonly<Record<string, Property>>;

export const sourcePath = ({ project }: Context, number: number): string =>
  `${project.base}/source/${number}`;
