import { EventEmitter } from 'node:events';
import { expect, it } from 'vitest';
import { portsOf, type Library } from './os-ports.js';

/** Stands for RtMidi, which needs a kernel with sound. `Busy` is listed, and will not open. */
function fakeLibrary() {
  const clients: Client[] = [];
  const names = ['Keys 20:0', 'Busy 24:0'];
  class Client extends EventEmitter {
    name?: string;
    ignored = [true, true, true];
    destroyed = false;
    sent: number[][] = [];
    constructor() {
      super();
      clients.push(this);
    }
    getPortCount = () => names.length;
    getPortName = (i: number) => names[i];
    openPortByName = (name: string) => void (name === 'Keys 20:0' && (this.name = name));
    isPortOpen = () => this.name !== undefined;
    ignoreTypes = (...types: boolean[]) => (this.ignored = types);
    setBufferSize = () => undefined;
    sendMessage = (bytes: number[]) => this.sent.push(bytes);
    destroy = () => (this.destroyed = true);
  }
  return {
    names,
    clients,
    ports: portsOf({ Input: Client, Output: Client } as unknown as Library),
  };
}

it('opens ports by name, and asks for system exclusive and time code', () => {
  const { clients, ports } = fakeLibrary();
  expect(ports.list()).toEqual({ inputs: ['Keys', 'Busy'], outputs: ['Keys', 'Busy'] });
  const heard: Uint8Array[] = [];
  const input = ports.openInput('Keys', (bytes) => heard.push(bytes));
  ports.openOutput('Keys').send?.(Uint8Array.of(192, 5));
  clients[2].emit('messageBuffer', 0, Uint8Array.of(0xf1, 1));
  input.close();
  expect(heard).toEqual([Uint8Array.of(0xf1, 1)]);
  expect(clients[2]).toMatchObject({ ignored: [false, false, true], destroyed: true });
  expect(clients[3].sent).toEqual([[192, 5]]);
});

it("keeps a port's name when ALSA numbers it anew, and tells twins apart", () => {
  const { names, ports } = fakeLibrary();
  const port = ports.openOutput('Keys');
  expect(port.isOpen?.()).toBe(true);
  names.splice(0, 1, 'Keys 28:0', 'Busy 32:0');
  expect(port.isOpen?.()).toBe(false);
  expect(ports.list().inputs).toEqual(['Keys', 'Busy 32:0', 'Busy 24:0']);
});

it('leaves no client behind for a port that will not open', () => {
  const { clients, ports } = fakeLibrary();
  expect(() => ports.openOutput('Busy')).toThrow('it cannot be opened');
  expect(clients[2].destroyed).toBe(true);
});
