import { execFile, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export interface JackOptions {
  readonly outputs?: number;
  readonly inputs?: number;
  readonly sampleRate?: number;
  /** JACK's period in frames. Under 256, PortAudio does not list the device. */
  readonly period?: number;
  /** The server waits for a late client, so a busy machine leaves fewer gaps in a recording. */
  readonly synchronous?: boolean;
  /** The server and its clients ask for real-time scheduling. */
  readonly realTime?: boolean;
}

export const hasJack = spawnSync('jackd', ['--version']).error === undefined;

/** What `JackServer.feed` plays. */
export const FEED = { amplitude: 0.2, framesPerCycle: [200, 200 / 3] } as const;

const PATIENCE_MS = 30_000;
const REGISTRY = '/dev/shm/jack-shm-registry';

function alsaConfig(device: string, outputs: number, inputs: number): string {
  const ports = (kind: string, count: number): string =>
    `${kind}_ports { ${Array.from({ length: count }, (_, i) => `${i} system:${kind}_${i + 1}`).join(' ')} }`;
  // PortAudio aborts unless the config has a second entry.
  return `pcm.${device} { type jack
  ${ports('playback', outputs)}
  ${inputs > 0 ? ports('capture', inputs) : ''}
}
pcm.unopenable { type hw card 31 }
`;
}

async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const exited = once(child, 'exit');
  const timer = setTimeout(() => child.kill('SIGKILL'), 3000);
  child.kill('SIGTERM');
  await exited;
  clearTimeout(timer);
}

/** A private JACK server on the dummy driver, which a process with `env` sees as a sound card. */
export class JackServer {
  /** The card's name. */
  readonly device = 'rig';
  readonly env: NodeJS.ProcessEnv;
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-jack-'));
  private readonly name = path.basename(this.folder);
  private readonly options: Required<JackOptions>;
  private children: ChildProcess[] = [];
  private recordings = 0;

  constructor(options: JackOptions = {}) {
    const defaults = { outputs: 8, inputs: 2, sampleRate: 48000, period: 256, synchronous: false };
    this.options = { ...defaults, realTime: false, ...options };
    const config = path.join(this.folder, 'asound.conf');
    fs.writeFileSync(config, alsaConfig(this.device, this.options.outputs, this.options.inputs));
    this.env = {
      ALSA_CONFIG_PATH: config,
      JACK_DEFAULT_SERVER: this.name,
      JACK_NO_START_SERVER: '1',
      JACK_NO_AUDIO_RESERVATION: '1',
    };
  }

  /** After `stop`, this is the card being plugged in again. */
  async start(): Promise<void> {
    const { outputs, inputs, sampleRate, period, synchronous, realTime } = this.options;
    const driver = `-d dummy -P ${outputs} -C ${inputs} -r ${sampleRate} -p ${period}`;
    this.launch('jackd', [
      '-n',
      this.name,
      realTime ? '-R' : '-r',
      ...(synchronous ? ['-S'] : []),
      ...driver.split(' '),
    ]);
    await this.ports(/^system:playback_/, outputs);
  }

  /** Pulls the card's cable. */
  async stop(): Promise<void> {
    for (const child of this.children.splice(0).reverse()) await end(child);
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  /** Stops the server, and removes its files and those that killed clients leave. */
  async dispose(): Promise<void> {
    await this.stop();
    // A machine has eight places for servers. One that dies under a client keeps its place until a
    // server of the same name ends cleanly.
    if (fs.existsSync(REGISTRY) && fs.readFileSync(REGISTRY).includes(this.name)) {
      await this.start().finally(() => this.stop());
    }
    fs.rmSync(this.folder, { recursive: true, force: true });
    for (const file of fs.existsSync('/dev/shm') ? fs.readdirSync('/dev/shm') : []) {
      if (file.includes(this.name)) fs.rmSync(path.join('/dev/shm', file), { force: true });
    }
  }

  /** Waits until at least `count` ports match, and gives them in order. */
  async ports(pattern: RegExp, count = 1): Promise<string[]> {
    for (const start = Date.now(); Date.now() - start < PATIENCE_MS; await sleep(50)) {
      const listed = await this.run('jack_lsp', []).catch(() => '');
      const found = listed.split('\n').filter((port) => pattern.test(port));
      if (found.length >= count)
        return found.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    }
    throw new Error(`JACK has fewer than ${count} ports that match ${pattern}`);
  }

  /** The ports on which the card's user plays its first `count` outputs. */
  async outputPorts(count = this.options.outputs): Promise<string[]> {
    return (await this.ports(/:out_\d+$/, count)).slice(0, count);
  }

  /** Records whole seconds with jack_rec, and gives the path of a 32-bit integer WAV file. */
  async record(seconds: number, ports?: readonly string[]): Promise<string> {
    const file = path.join(this.folder, `recording-${++this.recordings}.wav`);
    const args = ['-f', file, '-d', `${seconds}`, '-b', '32', '-B', '262144'];
    await this.run('jack_rec', [...args, ...(ports ?? (await this.outputPorts()))], seconds);
    return file;
  }

  /** Plays the two sines of `FEED` into the first two inputs of the card's user. */
  async feed(): Promise<void> {
    this.launch('jack_simple_client', ['feed']);
    const sines = await this.ports(/^feed:/, 2);
    const inputs = await this.ports(/:in_\d+$/, 2);
    for (const [i, sine] of sines.entries()) await this.connect(sine, inputs[i]);
  }

  /** Tries again for a while, since a client lists its ports before they can be connected. */
  async connect(from: string, to: string): Promise<void> {
    for (const start = Date.now(); ; await sleep(50)) {
      try {
        await this.run('jack_connect', [from, to]);
        return;
      } catch (error) {
        if (Date.now() - start > PATIENCE_MS) throw error;
      }
    }
  }

  /** Starts a JACK program that lasts until `stop`. */
  launch(command: string, args: readonly string[]): void {
    this.children.push(
      spawn(command, args, { env: { ...process.env, ...this.env }, stdio: 'ignore' }),
    );
  }

  /** Runs one of JACK's tools against this server, and gives what it prints. */
  async run(command: string, args: readonly string[], seconds = 0): Promise<string> {
    const { stdout } = await promisify(execFile)(command, args, {
      env: { ...process.env, ...this.env },
      timeout: PATIENCE_MS + 1000 * seconds,
      killSignal: 'SIGKILL',
    });
    return stdout;
  }
}
