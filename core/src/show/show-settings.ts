import net from 'node:net';
import path from 'node:path';
import { BLOCK_FRAMES, clamp, LIMITS, UserError } from '../sdk/index.js';
import type { Decibels, Located } from '../sdk/index.js';
import { onDisk } from './disk.js';
import {
  LATENCY_SETTINGS,
  type LatencySetting,
  type NetworkConfig,
  type ShowConfig,
} from './model.js';
import type { Problems } from '../sdk/problems.js';
import { createShowFiles } from './show-files.js';
import { MAX_PROJECTS } from './show-projects.js';
import type { Fields, TreeNode } from './tree.js';
import { channelsOf, listOf, numberOf, numeric, textOf, type Reader } from './values.js';

// The `Configs` section.

export const CONFIGS_KEYS = [
  'Inputs',
  'Outputs',
  'MaxActiveProjects',
  'MasterLevel',
  'LimiterLevel',
  'SampleRate',
  'Smoothing',
  'Crossfade',
  'Device',
  'InputDevice',
  'Latency',
  'BufferSize',
  'DeviceQueue',
  'RenderAhead',
  'Bind',
  'Allow',
  'ControlProject',
  'Plugins',
  'HRTF',
] as const;

export type Configs = Fields<(typeof CONFIGS_KEYS)[number]>;

type Settings = Omit<ShowConfig, 'folder' | 'file' | 'sections' | 'projects' | 'network'>;

/** Stands in for a faulty list, so that no line is blamed for using a channel that it meant. */
const EVERY_CHANNEL = Array.from({ length: LIMITS.channels }, (_, i) => i + 1);

function hardwareChannels(node: TreeNode, what: string, problems: Problems): number[] {
  if (what === 'Inputs' && node.kind === 'text' && /^(0|none)$/i.test(node.text)) return [];
  const written = channelsOf(node, what);
  if (what === 'Outputs' && written.length === 0) {
    throw new UserError('Outputs lists no channels', 'List them, as in 1-8.');
  }
  const channels = [...new Set(written)].sort((a, b) => a - b);
  if (channels.join() !== written.join()) {
    problems.warn(
      `${what} counts each channel once, in ascending order, whatever the order written`,
      "To reorder outputs, use output_channels in a project's config.",
      node.origin,
    );
  }
  return channels;
}

/** Asset Manager holds its levels within range, so a config that it runs may lie beyond. */
function heldLevel(min: Decibels, max: Decibels, problems: Problems): Reader<Decibels> {
  return (node, what) => {
    const level = numberOf(node, what, { min: -Infinity, unit: 'dB' });
    const held = clamp(level, min, max);
    if (held !== level) {
      const fix = `Give a level ${min === -Infinity ? '' : `from ${min} `}up to +${max} dB.`;
      problems.warn(`${what} is out of range, and is held at ${held} dB`, fix, node.origin);
    }
    return held;
  };
}

function bufferSizeOf(node: TreeNode, what: string): number {
  const frames = numberOf(node, what, { min: BLOCK_FRAMES, max: 8192, integer: true });
  if (frames % BLOCK_FRAMES === 0) return frames;
  throw new UserError(
    `${what} cannot be ${frames}`,
    `Give a multiple of ${BLOCK_FRAMES}, such as 128, 256 or 512.`,
  );
}

function latencyOf(node: TreeNode, what: string): LatencySetting {
  const text = textOf(node, what);
  const setting = LATENCY_SETTINGS.find((one) => one === text.toLowerCase());
  if (setting) return setting;
  throw new UserError(`${what} cannot be "${text}"`, `Give one of ${LATENCY_SETTINGS.join(', ')}.`);
}

function pluginOf(node: TreeNode, folder: string): Located<string> {
  const name = textOf(node, 'Plugins');
  const value = onDisk(path.resolve(folder, name.replaceAll('\\', '/')));
  if (value) return { value, origin: node.origin };
  throw new UserError(
    `cannot find the plugin "${name}"`,
    'Give one file or folder on each Plugins line, relative to the show folder. An installed package needs no line.',
  );
}

export function readSettings(configs: Configs, folder: string, problems: Problems): Settings {
  const channels = (key: 'Inputs' | 'Outputs'): number[] | undefined =>
    configs.read(key, (node, what) => hardwareChannels(node, what, problems));
  const whole = (min: number, max: number): Reader<number> => numeric({ min, max, integer: true });
  const time = numeric({ min: 0, max: 10_000, unit: 'ms' });
  const rate = numeric({ min: 8000, max: 384000, integer: true, unit: 'Hz' });
  const files = createShowFiles({ show: folder, folders: [] });
  return {
    inputs: channels('Inputs') ?? (configs.get('Inputs') ? EVERY_CHANNEL : []),
    outputs: channels('Outputs') ?? EVERY_CHANNEL,
    maxActiveProjects: configs.read('MaxActiveProjects', whole(1, MAX_PROJECTS)) ?? MAX_PROJECTS,
    masterLevel: configs.read('MasterLevel', heldLevel(-Infinity, 9.6, problems)) ?? -Infinity,
    limiterLevel: configs.read('LimiterLevel', heldLevel(-24, 24, problems)) ?? 0,
    sampleRate: configs.read('SampleRate', rate) ?? 48000,
    smoothing: configs.read('Smoothing', time) ?? 20,
    crossfade: configs.read('Crossfade', time) ?? 50,
    device: configs.read('Device', textOf),
    inputDevice: configs.read('InputDevice', textOf),
    latency: configs.read('Latency', latencyOf) ?? 'normal',
    bufferSize: configs.read('BufferSize', bufferSizeOf),
    deviceQueue: configs.read('DeviceQueue', whole(1, 64)),
    renderAhead: configs.read('RenderAhead', whole(1, 64)),
    plugins: configs
      .all('Plugins')
      .flatMap((node) => problems.attempt(node.origin, () => pluginOf(node, folder)) ?? []),
    hrtf: configs.read('HRTF', (node, what) => files.resolve(textOf(node, what))),
  };
}

function addressOf(word: string, what: string, ranges: boolean): string {
  const written = word.toLowerCase() === 'localhost' ? '127.0.0.1' : word;
  const [address, ...prefixes] = written.split('/');
  const version = net.isIP(address);
  const fits = (bits: string): boolean => /^\d+$/.test(bits) && +bits <= (version === 4 ? 32 : 128);
  if (version && prefixes.length <= Number(ranges) && prefixes.every(fits)) return written;
  throw new UserError(
    `${what} cannot be "${word}"`,
    ranges
      ? 'Give IP addresses or ranges, such as 192.168.1.20 or 192.168.1.0/24.'
      : 'Give an IP address of this machine, or 0.0.0.0 for all of them.',
  );
}

export function readAddresses(configs: Configs, problems: Problems): Omit<NetworkConfig, 'ports'> {
  const allowed = (node: TreeNode): string[] =>
    listOf(node, 'Allow').map((word) => addressOf(word, 'Allow', true));
  return {
    bind:
      configs.read('Bind', (node, key) => addressOf(textOf(node, key), key, false)) ?? '127.0.0.1',
    allow: configs
      .all('Allow')
      .flatMap((node) => problems.attempt(node.origin, () => allowed(node)) ?? []),
  };
}
