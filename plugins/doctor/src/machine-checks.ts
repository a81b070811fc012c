import type { Finding } from './finding.js';
import { WANTED_BUFFER, type Machine } from './machine.js';

type Check = (machine: Machine) => Omit<Finding, 'check'>;

const OLDEST_KEPT_NODE = 22;
const GIGABYTE = 1e9;
/** A minute of one channel of `--record`: float32 at 48 kHz. */
const CHANNEL_MINUTE = 60 * 48000 * 4;

const node: Check = ({ node: version }) =>
  parseInt(version) >= OLDEST_KEPT_NODE
    ? { verdict: 'ok', message: `Node ${version}` }
    : {
        verdict: 'change',
        message: `Node ${version} is past its end of life`,
        fix: `Install Node ${OLDEST_KEPT_NODE} or later.`,
      };

const realTime: Check = ({ platform, realTime: allowed }) => {
  if (allowed === undefined) {
    const message =
      platform === 'linux' ? 'trying it needs `chrt`, of util-linux' : 'only tried on Linux';
    return { verdict: 'skipped', message };
  }
  if (allowed) return { verdict: 'ok', message: 'audio threads may run in real time' };
  return {
    verdict: 'change',
    message: 'this user is refused real-time scheduling, so other programs can cause dropouts',
    fix:
      'Put `@audio - rtprio 95` in /etc/security/limits.d/audio.conf, join the group audio, and log in again.\n' +
      'A systemd unit needs `LimitRTPRIO=95`, and a container `--ulimit rtprio=95`.',
  };
};

const governor: Check = ({ platform, governors }) => {
  if (governors.length === 0) {
    const fix = platform === 'win32' ? 'Choose the High performance power plan.' : undefined;
    return { verdict: 'skipped', message: 'this system shows no CPU governor', fix };
  }
  const others = [...new Set(governors)].filter((name) => name !== 'performance');
  if (others.length === 0) return { verdict: 'ok', message: 'every CPU is set to performance' };
  return {
    verdict: 'change',
    message: `the CPU governor is ${others.join(' and ')}, which lets the clock fall between buffers`,
    fix: 'Run `sudo cpupower frequency-set -g performance`, and again after each boot.',
  };
};

const sockets: Check = ({ platform, receiveBuffer }) => {
  if (receiveBuffer === undefined)
    return { verdict: 'skipped', message: 'cannot open a UDP socket' };
  const message = `a UDP socket may hold ${Math.round(receiveBuffer / 1024)} kB`;
  if (receiveBuffer >= WANTED_BUFFER) return { verdict: 'ok', message };
  const fixes: Partial<Record<NodeJS.Platform, string>> = {
    linux: `Run \`sudo sysctl -w net.core.rmem_max=${WANTED_BUFFER}\`, and keep that setting in /etc/sysctl.d.`,
    darwin: `Run \`sudo sysctl -w kern.ipc.maxsockbuf=${2 * WANTED_BUFFER}\`.`,
  };
  const fix = fixes[platform] ?? 'Send bursts over TCP.';
  return { verdict: 'change', message: `${message}, so a burst of messages can be lost`, fix };
};

const disk: Check = ({ freeDisk }) => {
  if (freeDisk === undefined) return { verdict: 'skipped', message: 'cannot read the free space' };
  const minutes = Math.floor(freeDisk / (32 * CHANNEL_MINUTE));
  const message = `${(freeDisk / GIGABYTE).toFixed(1)} GB free, enough to record 32 channels for ${minutes} min`;
  if (freeDisk >= GIGABYTE) return { verdict: 'ok', message };
  return {
    verdict: 'change',
    message,
    fix: 'Free some space: a full disk saves no state for --resume.',
  };
};

export function checkMachine(machine: Machine): Finding[] {
  const checks = { node, 'real time': realTime, governor, sockets, disk };
  return Object.entries(checks).map(([check, judge]) => ({ check, ...judge(machine) }));
}
