import type { DeviceInfo, DeviceList, HostStatus, Rehearsal, ShowProbe } from 'periphon/sdk';
import { findingsIn, type Finding } from './finding.js';

/** Above this, a swap's two builds or a burst of messages leaves too little. */
const MOST_LOAD = 0.7;
const CARD_NUMBER = /hw:\d/;

const describe = ({ name, outputs, inputs, sampleRate }: DeviceInfo): string =>
  `"${name}": ${outputs} out, ${inputs} in, ${sampleRate} Hz`;

export function checkDrivers({ devices, problems }: DeviceList): Finding[] {
  const check = 'driver';
  const failures = problems.map((problem): Finding => ({ check, verdict: 'change', ...problem }));
  if (devices.length > 0)
    return [{ check, verdict: 'ok', message: devices.map(describe).join('\n') }, ...failures];
  const fix = 'Connect a card and stop any program that holds it, or start a JACK server.';
  return [{ check, verdict: 'fail', message: 'there is no sound device', fix }, ...failures];
}

export async function checkDevice(show: ShowProbe, asked?: string): Promise<Finding[]> {
  const check = 'driver';
  const { device, log } = await show.findDevice(asked);
  const findings = findingsIn(check, log);
  if (!device) return findings;
  const name = asked ?? show.deviceName;
  if (name === undefined) {
    const message = "the show follows the system's default device, which can change";
    findings.push({ check, verdict: 'change', message, fix: 'Set Device in the config.' });
  } else if (CARD_NUMBER.test(name)) {
    const message = `"${name}" holds the card's number, which can change at a restart`;
    findings.push({ check, verdict: 'change', message, fix: "Give only the card's name." });
  }
  return [{ check, verdict: 'ok', message: describe(device) }, ...findings];
}

export async function checkPorts(show: ShowProbe, offset: number): Promise<Finding[]> {
  const findings = findingsIn('ports', await show.openPorts(offset));
  if (findings.length > 0) return findings;
  return [{ check: 'ports', verdict: 'ok', message: "the show's ports are free" }];
}

const lateBuffers = ({ underruns }: HostStatus): number => underruns.device + underruns.projects;

export function checkHeadroom({ readings, log }: Rehearsal): Finding[] {
  const check = 'headroom';
  const findings = findingsIn(check, log);
  // The first reading holds the start, when code is still being compiled.
  const [first, ...later] = readings;
  const last = later.at(-1);
  if (!last) return findings;
  const load = Math.max(...later.map((reading) => reading.load));
  const late = lateBuffers(last) - lateBuffers(first);
  const played = last.projects.filter(({ state }) => state === 'loaded').map(({ base }) => base);
  const message = `${played.join(', ') || 'no project'}: ${(100 * load).toFixed(0)}% load at most; late buffers: ${late}`;
  const fix = [
    load > MOST_LOAD &&
      'Split the busiest project, since each has its own thread, or use fewer sources.',
    late > 0 && 'Allow real-time scheduling, close other programs, or give the show more latency.',
    last.underruns.disk > first.underruns.disk &&
      'The disk fell behind: move the sound files to a faster one.',
  ]
    .filter(Boolean)
    .join('\n');
  return [
    fix ? { check, verdict: 'change', message, fix } : { check, verdict: 'ok', message },
    ...findings,
  ];
}
