import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { UserError, type EncodedFile, type Seconds } from 'periphon/sdk';

/** An ffmpeg that says nothing for this long is stuck, and would hold up every other file. */
const PATIENCE: Seconds = 20;

/** Undefined if there is none on the PATH. */
export function findFfmpeg(): string | undefined {
  const name = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.resolve(folder, name)).find((file) => fs.existsSync(file));
}

/** Runs ffmpeg on the first sound stream of one file. */
export class Ffmpeg {
  constructor(
    private readonly program: string,
    private readonly file: EncodedFile,
    /** Such as "an AAC file". */
    private readonly what: string,
  ) {}

  /** What it writes. It waits while nobody reads, and is ended when the reader stops. */
  async *output(options: readonly string[], from: Seconds = 0): AsyncGenerator<Buffer, void> {
    const input = `file:${path.resolve(this.file.path)}`;
    const child = spawn(
      this.program,
      [
        ...['-nostdin', '-v', 'error', '-protocol_whitelist', 'file', '-guess_layout_max', '0'],
        ...(from > 0 ? ['-ss', String(from)] : []),
        ...['-threads', '1', '-i', input, '-map', '0:a:0', '-map_metadata', '-1', ...options, '-'],
      ],
      // In a group of its own, Ctrl-C does not reach it while the show fades out.
      {
        stdio: ['ignore', 'pipe', 'pipe'],
        windowsHide: true,
        detached: process.platform !== 'win32',
      },
    );
    let said = '';
    child.stderr.on('data', (text: Buffer) => (said = (said + text.toString()).slice(-1000)));
    const exit = new Promise<number | null>((resolve) => {
      child.on('close', resolve).on('error', (error) => ((said = error.message), resolve(null)));
    });
    const giveUp = (): void => {
      said = `it gave nothing for ${PATIENCE} s`;
      child.kill('SIGKILL');
    };
    let timer = setTimeout(giveUp, 1000 * PATIENCE);
    try {
      for await (const bytes of child.stdout) {
        clearTimeout(timer);
        yield bytes as Buffer;
        timer = setTimeout(giveUp, 1000 * PATIENCE);
      }
      if ((await exit) !== 0) throw this.failure(said.replaceAll(`${input}: `, ''));
    } finally {
      clearTimeout(timer);
      child.kill('SIGKILL');
    }
  }

  failure(said: string): UserError {
    const reason = said.includes('matches no streams')
      ? 'it holds no sound'
      : said.trim().split('\n').at(-1) || 'it was stopped';
    return new UserError(
      `${this.file.label} is ${this.what}, and ffmpeg cannot read it: ${reason}`,
      'Copy or export it again.',
    );
  }
}
