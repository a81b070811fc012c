import { fork, type ChildProcess } from 'node:child_process';
import type { PluginPackage } from '../../kernel/discovery.js';
import { builtFile } from '../../kernel/host-package.js';
import type { MidiPortNames, Problem, WantedPort } from '../../sdk/index.js';
import { claimsOf } from '../plugin-set.js';

/** The system whose ports need no prefix. */
export const OPERATING_SYSTEM = 'os';

/** Plain data, from which another process can load it. */
export interface SystemRef {
  readonly name: string;
  readonly plugin: PluginPackage;
}

export type PortRequest = Pick<WantedPort, 'way' | 'value'>;

/** Without `ports`, the process lists what there is. */
export interface PortJob {
  readonly system: SystemRef;
  readonly device?: string;
  readonly ports?: readonly PortRequest[];
}

export type PortState = { readonly open: string } | { readonly problem: Problem };

export type PortNews =
  | { readonly type: 'list'; readonly names?: MidiPortNames }
  /** One for each port that was asked for. It comes after every look, as a sign of life. */
  | { readonly type: 'states'; readonly states: readonly PortState[] }
  /** `time` is by `monotonicMs`. */
  | {
      readonly type: 'message';
      readonly port: string;
      readonly bytes: number[];
      readonly time: number;
    }
  | { readonly type: 'dropped'; readonly port: string; readonly count: number };

/** Those that manifests name. Of two with one name, the first wins. */
export function findSystems(packages: readonly PluginPackage[]): SystemRef[] {
  return packages
    .flatMap((plugin) => claimsOf(plugin, 'midiSystems')?.map((name) => ({ name, plugin })) ?? [])
    .filter((one, i, all) => all.findIndex(({ name }) => name === one.name) === i);
}

export const fullName = ({ name }: SystemRef, port: string): string =>
  name === OPERATING_SYSTEM ? port : `${name}:${port}`;

export function splitName(
  systems: readonly SystemRef[],
  asked: string,
): [SystemRef | undefined, string] {
  const named = systems.find(({ name }) => asked.startsWith(`${name}:`));
  if (named) return [named, asked.slice(named.name.length + 1)];
  return [systems.find(({ name }) => name === OPERATING_SYSTEM), asked];
}

export function startJob(job: PortJob, onNews: (news: PortNews) => void): ChildProcess {
  return fork(builtFile('io/midi/ports-process.js'), [JSON.stringify(job)], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
  }).on('message', onNews);
}

const LISTING_MS = 20_000;

function listOne(system: SystemRef): Promise<MidiPortNames | undefined> {
  let names: MidiPortNames | undefined;
  const child = startJob({ system }, (news) => {
    if (news.type === 'list') names = news.names;
    child.kill('SIGKILL');
  });
  const limit = setTimeout(() => child.kill('SIGKILL'), LISTING_MS).unref();
  return new Promise((resolve) => {
    child.on('error', () => resolve(undefined));
    child.once('close', () => {
      clearTimeout(limit);
      resolve(names);
    });
  });
}

/** By the names that a config takes. A system that is not there has none. */
export async function listMidiPorts(packages: readonly PluginPackage[]): Promise<MidiPortNames> {
  const systems = findSystems(packages);
  const lists = await Promise.all(systems.map(listOne));
  const all = (way: keyof MidiPortNames): string[] =>
    systems.flatMap((system, i) => lists[i]?.[way].map((port) => fullName(system, port)) ?? []);
  return { inputs: all('inputs'), outputs: all('outputs') };
}
