import { fork } from 'node:child_process';
import { builtFile } from '../../kernel/host-package.js';
import { UserError, type Milliseconds } from '../../sdk/index.js';
import type { DeviceInfo } from './device-info.js';
import type { ListAnswer } from './list-process.js';

const FIX = 'Check the sound driver or server, then try again.';

/**
 * The sound devices; none where there is no card. A child process asks, since PortAudio prints
 * pages of warnings as it probes, and a bad driver can hang or abort it.
 */
export function listDevices(limit: Milliseconds = 20_000): Promise<DeviceInfo[]> {
  const child = fork(builtFile('io/device/list-process.js'), {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
    timeout: limit,
    killSignal: 'SIGKILL',
  });
  let answer: ListAnswer | undefined;
  child.once('message', (message: ListAnswer) => {
    answer = message;
    child.kill('SIGKILL');
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.once('close', (code, signal) => {
      if (answer && 'devices' in answer) return resolve(answer.devices);
      if (answer) return reject(new UserError(answer.problem.message, answer.problem.fix ?? FIX));
      const cause = child.killed
        ? `gave no answer in ${limit / 1000} s`
        : `crashed (${signal ?? code})`;
      reject(new UserError(`cannot list the sound devices: the sound system ${cause}`, FIX));
    });
  });
}
