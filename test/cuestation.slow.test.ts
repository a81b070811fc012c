import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { CUES, cueShow } from './support/cues.js';
import { freshOffset, startHost, until } from './support/live.js';
import {
  bundle,
  int32,
  message,
  prefixed,
  readMessage,
  tcpClient,
  udpClient,
} from './support/osc.js';
import { periphon, writeFiles } from './support/show.js';

const hex = (dump: string) => Buffer.from(dump.replace(/\s/g, ''), 'hex');

function blob(...entries: number[]) {
  const bytes = Buffer.from(new Int16Array(entries).buffer).swap16();
  return Buffer.concat([int32(bytes.length), bytes], 4 + ((bytes.length + 3) & ~3));
}

/** Starts a show, with a UDP client on its CueStation port. */
async function start(show: string, args: string[] = []) {
  const host = await startHost(show, { args });
  const port = 14005 + host.offset;
  const client = await udpClient();
  const next = async () => (await until(() => client.received.shift(), 'an answer'))!;
  const send = (packet: Buffer) => client.send(port, packet);
  const ask = async (packet: Buffer) => (await send(packet), next());
  /** Runs a verb as `periphon do` does, without the cost of a process. */
  const order = async (line: string) => {
    const lines = [];
    await send(
      message(
        '/do',
        line
          .split(' ')
          .map(() => 's')
          .join(''),
        ...line.split(' '),
      ),
    );
    for (;;) {
      const [address, , ...words] = readMessage(await next());
      lines.push(...words);
      if (address !== '/said') return lines.join('\n');
    }
  };
  return { host, port, client, next, send, ask, order };
}

const CUE_FILE = `cues:
  - { id: 1, steps: [set: { Bus a Level: -1 }] }
  - { id: 2, steps: [set: { Bus a Level: -2 }] }
  - { id: 5, name: Five, steps: [set: { Bus b Level: -5 }] }
subcues:
  - { id: 58, steps: [set: { Bus c Level: -58 }] }
`;

describe("CueStation's port", () => {
  it('takes and gives the packets of the command reference', async () => {
    const script = `export default ({ on, log }) => on('/python', (text) => log.info('script: ' + text));`;
    const { host, send, ask, next, order } = await start(
      cueShow(CUE_FILE, { files: { 'Projects/P/project.js': script } }),
    );
    for (const dump of [
      '2f 6d 6f 76 65 62 79 00 2c 69 00 00 00 00 00 01',
      '2f 67 6f 00 2c 00 00 00',
      '2f 6d 6f 76 65 62 79 00 2c 69 00 00 ff ff ff ff',
      '2f 72 65 63 61 6c 6c 00 2c 69 69 00 00 00 00 00 00 00 00 05',
      '2f 72 65 63 61 6c 6c 00 2c 69 69 00 00 00 00 01 00 00 00 3a',
      '2f 73 65 74 00 00 00 00 2c 73 54 00 69 6e 70 75 74 20 31 20 6d 75 74 65 00 00 00 00',
      '2f 73 65 74 00 00 00 00 2c 73 66 00 6f 75 74 70 75 74 20 35 20 6c 65 76 65 6c 00 00 40 b0 00 00',
      '2f 70 79 74 68 6f 6e 00 2c 69 73 00 00 00 00 00 70 72 69 6e 74 20 22 48 65 6c 6c 6f 22 00 00 00',
      '2f 73 74 6f 70 00 00 00 2c 00 00 00',
    ]) {
      await send(hex(dump));
    }
    const values = await order(
      'get Bus 1-3 Level; Input 1 Mute; Output 5 Level; Automation 1 Next Cue ID',
    );
    expect(values.match(/(?<== ).*/g)).toEqual(['-2', '-5', '-58', 'true', '5.5', '2']);
    await host.logged(/script: print "Hello"/);

    const sailor = '2c 73 00 00 48 65 6c 6c 6f 53 61 69 6c 6f 72 00';
    expect(await ask(hex(`2f 70 69 6e 67 00 00 00 ${sailor}`))).toEqual(
      hex(`2f 70 6f 6e 67 00 00 00 ${sailor}`),
    );

    // The printed reply has stray bytes in the padding of its second blob; here they are zeros.
    await send(message('/set', 'sf', 'Input 1-8 Level', -90));
    expect(await ask(message('/get', 's', 'input 1-2 level'))).toEqual(
      hex(`2f 67 6f 74 00 00 00 00 2c 73 62 66 62 66 00 00 72 65 71 2d 30 00 00 00 00 00 00 04
        ff 8e ff a2 c2 b4 00 00 00 00 00 06 ff 8e ff a2 00 01 00 00 c2 b4 00 00`),
    );
    const eight = (tag: string) => {
      const pairs = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [
        i ? blob(-114, -94, i) : blob(-114, -94),
        -90,
      ]);
      return message('/got', `s${'bf'.repeat(8)}`, tag, ...pairs);
    };
    const levels = '2c 73 00 00 69 6e 70 75 74 20 31 2d 38 20 6c 65 76 65 6c 20 00 00 00 00';
    expect(await ask(hex(`2f 67 65 74 00 00 00 00 ${levels}`))).toEqual(eight('req-1'));
    expect(await ask(hex(`2f 73 75 62 73 63 72 69 62 65 00 00 ${levels}`))).toEqual(eight(''));
    await send(
      hex(`2f 75 6e 73 75 62 73 63 72 69 62 65 00 00 00 00 2c 73 00 00
        69 6e 70 75 74 20 33 2c 35 2c 37 20 6d 75 74 65 20 00 00 00`),
    );
    await send(message('/set', 'sf', 'Input 2 Level', -2));
    await send(message('/setwf', 'sfff', 'Input 3 Level', 0, 0, -3));
    expect(await next()).toEqual(message('/got', 'sbf', '', blob(-114, -94, 2), -3));
    await send(hex('2f 75 6e 73 75 62 73 63 72 69 62 65 61 6c 6c 00 2c 00 00 00'));
    await send(message('/setwf', 'sfff', 'Input 3 Level', 0, 0, -4));
    expect(await ask(message('/subscribe', 's', 'Input 1 Mute'))).toEqual(
      message('/got', 'sbT', '', blob(-114, -91)),
    );
    await send(message('/setwf', 'sffF', 'Input 1 Mute', 0.05, 0));
    expect(await next()).toEqual(message('/got', 'sbF', '', blob(-114, -91)));
    expect(host.output()).not.toMatch(/dropped|warning|error/);
  });

  it('takes blocks of blobs and positions, and answers over TCP in order and in parts', async () => {
    const show = cueShow(undefined, {
      outputs: 64,
      sections: 'CueStationTokens {\nPosition = -70\n}',
    });
    const { port, send, ask, order, host } = await start(show);
    const point = hex('43 fa 00 00 c3 7a 00 00');
    await send(
      message(
        '/setblock',
        'bbbfhi',
        blob(-110, -113, -94, 1),
        blob(-110, -113, -94, 2, 1),
        blob(-113, -94, 8),
        -1,
        -2,
        -3,
      ),
    );
    await send(message('/set', 'bP', blob(-110, -70, 4), point));
    const values = await order('get Bus 2-3 Output 1-2 Level; Output 9 Level; Bus m Position');
    expect(values.match(/(?<== ).*/g)).toEqual(['-1', '-2', '-3', '-3', '-3', '500 -250']);
    expect(await ask(message('/getblock', 'bs', blob(-110, -70, 4), 'p'))).toEqual(
      message('/got', 'sbP', 'p', blob(-110, -70, 4), point),
    );
    const odd = ['PhTNbd', point, 2 ** 40, blob(1), 0.1] as const;
    expect(await ask(message('/ping', ...odd))).toEqual(message('/pong', ...odd));

    const tcp = await tcpClient(port);
    const requests = [
      message('/get', 'ss', 'Bus 1-5 Output 1-64 Level', 'first'),
      message('/get', 'ss', 'System Level', 'second'),
    ];
    tcp.socket.write(Buffer.concat(requests.map(prefixed)));
    await until(() => tcp.received().includes('second'));
    const packets = [];
    for (
      let rest = tcp.received();
      rest.length > 0;
      rest = rest.subarray(4 + rest.readUInt32BE())
    ) {
      packets.push(rest.subarray(4, 4 + rest.readUInt32BE()));
    }
    const first = packets.slice(0, -1);
    expect(first.length).toBeGreaterThan(1);
    expect(first.every((packet) => packet.includes('first') && packet.length <= 1400)).toBe(true);
    expect(
      first.flatMap((packet) => /,s((?:bf)+)/.exec(`${packet}`)![1].match(/bf/g)),
    ).toHaveLength(320);

    await send(message('/get', 'b', blob(-114, -77)));
    await host.logged(/udp 127.0.0.1:\d+[^]*unknown token -77/);
    await send(message('/log', 'is', 3, 'smoke\non stage'));
    await host.logged(/smoke on stage/);
  });

  it('sends cues and feedback out, rereads its cues, and resumes in its place', async () => {
    const controller = await udpClient();
    const to = `127.0.0.1:${controller.port}`;
    const cues = `${CUE_FILE.replace('Level: -1 }', `Level: -1 }, { send: /lights 7 1.0, to: "${to}" }`)}
controls: [{ osc: /f, point: Bus a Level, range: [-4, 0], feedback: "${to}" }]\n`;
    const show = cueShow(cues);
    const { host, send, order } = await start(show);
    const heard = () => controller.received.map((packet) => readMessage(packet).join(' '));
    await until(() => heard().length === 1);
    await send(message('/f', 'f', 0.25));
    expect(await order('get Bus a Level')).toBe('Bus a Level = -3');
    await order('go');
    await until(() => heard().length === 3);
    expect(heard()).toEqual(['/f f 1', '/lights if 7 1', '/f f 0.75']);

    writeFiles(show, { [CUES]: 'version: 1\ncues: [id: one]' });
    await send(message('/AM/Reload'));
    await host.logged(/cues.yaml:2[^]*keeps the cues/);
    expect(await order('status')).toContain('active cue 1, next cue 2');
    const edited = cues
      .replace('cues:\n', 'cues:\n  - id: 0\n')
      .replace('  - { id: 2', '  - id: 9\n  - { id: 2');
    writeFiles(show, { [CUES]: `version: 1\n${edited}` });
    await send(message('/AM/Reload'));
    await until(async () => (await order('status')).includes('active cue 1, next cue 9'));

    await order('set Bus b VGroup 1; VGroup 1 Mute = 0 1');
    expect(await host.stop()).toBe(0);
    const again = await start(show, ['--resume']);
    expect(await again.order('status')).toContain('active cue 1, next cue 9');
    await again.order('set VGroup 1 Mute = 0');
    await until(
      async () => /= 0/.test(await again.order('get Output 2 Meter')),
      'the group to open',
    );
    expect(heard().filter((line) => line.startsWith('/lights'))).toHaveLength(1);
  });

  it('keeps order behind a project that is loading, and follows sources through a reload', async () => {
    const show = cueShow(`trajectories: [{ id: 1, duration: 100, x: t }]
cues: [{ id: 1, steps: [stop: [a, b], play: a, { trajectory: 1, bus: m }] }]`);
    const config = path.join(show, 'am_config.txt');
    fs.writeFileSync(config, fs.readFileSync(config, 'utf8').replace(' autoload', ''));
    const { send, ask, order } = await start(show);
    const burst = [
      message('/AM/Load', 's', '/P'),
      message('/go'),
      message('/set', 'sf', 'Bus 1 Level', -7),
      message('/get', 'ss', 'Bus 1 Level', 'tag'),
    ];
    expect(await ask(bundle('now', ...burst))).toEqual(
      message('/got', 'sbf', 'tag', blob(-110, -94), -7),
    );

    const file = path.join(show, 'Projects/P/project.yaml');
    const { sources } = JSON.parse(fs.readFileSync(file, 'utf8'));
    fs.writeFileSync(file, JSON.stringify({ sources: sources.reverse() }));
    await send(message('/AM/Reload'));
    await until(async () => (await order('get Bus 1 Mute')).startsWith('Bus m'));
    const place = await order('get Bus m Position X');
    await until(async () => (await order('get Bus m Position X')) !== place, 'it to move on');
    await order('stop');
    expect(
      (await order('get Bus a,m Status; Bus m Trajectory Enable; Bus a Position X')).match(
        /(?<== ).*/g,
      ),
    ).toEqual(['stopped', 'playing', 'false', '0']);
  });
});

describe('periphon do', () => {
  it('prints answers, and exits 1 with the reason for a refusal', async () => {
    const { host } = await start(cueShow(CUE_FILE));
    const run = (...words: string[]) =>
      periphon(['do', ...words, '--port-offset', `${host.offset}`]);
    expect(run('127.0.0.1', 'recall', 'cue', 'Five')).toMatchObject({ status: 0, output: '' });
    expect(run('set', 'Bus', 'a', 'Level;', 'Bus a Label', '=', '-inf', 'Lead vocal').status).toBe(
      0,
    );
    expect(run('copyset Output 1-2 Level = Bus a,b Level').status).toBe(0);
    expect(run('get', 'Output 1-2 Level; Bus 1 Label').stdout).toBe(
      'Output 1 Level = -90\nOutput 2 Level = -5\nBus a Label = "Lead vocal"\n',
    );
    expect(run('recall', 'cue', '7')).toMatchObject({
      status: 1,
      stderr: 'there is no cue 7\n  The IDs are 1, 2, 5.\n',
    });
    expect(periphon(['do', 'go', '--port-offset', `${freshOffset()}`])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Is `periphon run` running there?'),
    });
  });

  it('captures and updates cues, and leaves the rest of the file as it was', async () => {
    const original = `version: 1
# Act one
lists:
  - id: 1
    cues: [1, 2]   # the running order

cues:
  - id: 1
    name: 'Opening'
    steps:
      - {subcue: 1, wait: 0}
      - set:
          # agreed with the director
          Bus 1-2 Level: -6 # too loud?
          Bus m Position: [0, 500]
  - id: 2

subcues:
  - id: 1
    steps:
      - set: { Bus c Level: -9 }
`;
    const show = cueShow(undefined, { files: { [CUES]: original.replaceAll('\n', '\r\n') } });
    const { order } = await start(show);
    const file = () => fs.readFileSync(path.join(show, CUES), 'utf8').replaceAll('\r\n', '\n');
    await order('go');
    await order(
      'set Bus b,c Level; Bus m Position X; Output 1 EQ 2 Type; Bus a Solo = -7.1 -8 250 notch 1',
    );
    expect(await order('update')).toBe('stored 4 values in cue 1 "Opening"');
    const updated = original
      .replace('Level: -6 #', 'Level: [-6, -7.1] #')
      .replace('[0, 500]', '[250, 500]\n      - set:\n          Bus c Level: -8');
    expect(file()).toBe(updated);

    await order('set Output 2 Mute = 1');
    await order('set Output 2 Mute; Bus m Position Z = 0 0');
    expect(await order('create cue -1 New look')).toBe('created cue 3');
    await order('capture cue 3');
    expect(file()).toMatch(
      /\[1, 2, 3\][^]*name: New look\n +steps:\n +- set:\n +Output 1 EQ 2 Type: notch\n/,
    );
    expect(file()).not.toMatch(/Mute|Solo/);
    expect(await order('capture cue 3')).toContain('stored 0 values');

    const captured = file();
    expect(await order('delete subcue 1')).toMatch(/nothing was changed[^]*there is no subcue 1/);
    expect(await order('create cue 2')).toContain('cue 2 exists');
    expect(await order('duplicate cue Opening')).toBe('copied cue 1 "Opening" to cue 4');
    await order('delete cue 4');
    expect(file()).toBe(captured);
    await order('delete cue 2');
    expect(await order('status')).toContain('next cue 3');
    expect(fs.readFileSync(path.join(show, CUES), 'utf8')).not.toMatch(/[^\r]\n/);
    writeFiles(show, { [CUES]: Buffer.from('version: 1 # Caf\xe9', 'latin1') });
    expect(await order('create cue')).toContain('is not UTF-8');
    fs.rmSync(path.join(show, CUES));
    await order('create cuelist 4 Interval');
    expect(file()).toBe('version: 1\nlists:\n  - id: 4\n    name: Interval\n    cues: []\n');
    expect(fs.readdirSync(path.join(show, 'Projects/P')).sort()).toEqual([
      'P_config.txt',
      'cues.yaml',
      'project.yaml',
    ]);
  });
});
