import type { Fault, HostStatus } from 'periphon/sdk';
import type { VNode } from 'preact';
import { formatDuration, formatPercent, formatTime } from '../format.js';
import { state } from '../link/state.js';
import { LogLines } from './log.js';
import { Problems } from './problems.js';

/** How many log entries follow the figures. */
const LATEST = 6;

export function deviceName({ device }: HostStatus): string {
  return device.name === 'none' ? 'No device (timer clock)' : device.name;
}

function figuresOf(status: HostStatus): [string, string][] {
  const { device, underruns, messages, memory, blockTime } = status;
  const whole = (number: number): string => Math.round(number).toLocaleString('en');
  const fromInput = status.inputLatency
    ? `, ${status.inputLatency.toFixed(1)} ms from an input`
    : '';
  return [
    ['Device', `${deviceName(status)}, ${device.state}`],
    ['Buffer', `${device.bufferSize} frames at ${device.sampleRate / 1000} kHz`],
    ['Latency', `${status.latency.toFixed(1)} ms${fromInput}`],
    [
      'Load',
      `${formatPercent(status.load)}, worst block ${(blockTime.worst / 1000).toFixed(1)} ms`,
    ],
    [
      'Underruns',
      `${underruns.device} device, ${underruns.projects} project, ${underruns.disk} disk`,
    ],
    ['Messages', `${whole(messages.received)} in, ${whole(messages.dropped)} dropped`],
    [
      'Running',
      `${formatDuration(status.uptime)}, ${whole((memory.host + memory.engine) / 2 ** 20)} MB`,
    ],
  ];
}

function FaultRow({ fault }: { readonly fault: Fault }): VNode {
  const where = [fault.project, fault.patch, fault.package].filter(Boolean).join(' · ');
  return (
    <li class="entry error">
      <time>{formatTime(fault.time)}</time>
      <span>
        {fault.message}
        <small>{where || fault.kind}</small>
      </span>
    </li>
  );
}

export function Status(): VNode | null {
  const status = state.status.value;
  if (!status) return null;
  return (
    <div class="scroll" tabIndex={0}>
      <Problems list={status.problems} />
      <dl>
        {figuresOf(status).map(([term, figure]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {status.faults.length > 0 && (
        <ul aria-label="Faults">
          {[...status.faults].reverse().map((fault) => (
            <FaultRow fault={fault} />
          ))}
        </ul>
      )}
      <LogLines most={LATEST} />
    </div>
  );
}
