// The operating system's ports, through RtMidi: ALSA, Core MIDI or Windows Multimedia.
import type { Input, Output } from '@julusian/midi';
import { LIMITS, toProblem, UserError, type MidiPort, type MidiPorts } from 'periphon/sdk';

export interface Library {
  readonly Input: new () => Input;
  readonly Output: new () => Output;
}

const namesOf = (client: Input | Output): string[] =>
  Array.from({ length: client.getPortCount() }, (_, i) => client.getPortName(i));

/** ALSA ends a name with numbers that may differ each time it is plugged in. They stay only to tell twins apart. */
function byLastingName(client: Input | Output): Map<string, string> {
  const names = namesOf(client);
  const short = names.map((name) => name.replace(/ \d+:\d+$/, ''));
  const isAlone = (name: string): boolean => short.indexOf(name) === short.lastIndexOf(name);
  return new Map(names.map((name, i) => [isAlone(short[i]) ? short[i] : name, name]));
}

function open(client: Input | Output, lasting: string): MidiPort {
  const name = byLastingName(client).get(lasting) ?? lasting;
  try {
    client.openPortByName(name);
    if (!client.isPortOpen()) throw new Error('it has just gone');
  } catch (error) {
    client.destroy();
    throw new UserError(
      `it cannot be opened: ${toProblem(error).message}`,
      'Close any other program that has it.',
    );
  }
  return { isOpen: () => namesOf(client).includes(name), close: () => client.destroy() };
}

export function portsOf({ Input, Output }: Library): MidiPorts {
  let listers: [Input, Output];
  try {
    listers = [new Input(), new Output()];
  } catch (error) {
    throw new UserError(
      `this machine has no MIDI system (${toProblem(error).message})`,
      "On Linux it needs ALSA's sequencer, /dev/snd/seq. JACK's ports are named jack:<client>:<port>.",
    );
  }
  return {
    list: () => {
      const [inputs, outputs] = listers.map((client) => [...byLastingName(client).keys()]);
      return { inputs, outputs };
    },
    openInput(name, receive) {
      const input = new Input();
      // RtMidi leaves out system exclusive and time code unless it is told.
      input.ignoreTypes(false, false, true);
      input.setBufferSize(LIMITS.midiBytes);
      input.on('messageBuffer', (_: number, bytes: Uint8Array) => receive(bytes));
      return open(input, name);
    },
    openOutput(name) {
      const output = new Output();
      return { ...open(output, name), send: (bytes) => output.sendMessage([...bytes]) };
    },
  };
}

export async function osPorts(): Promise<MidiPorts> {
  const library = await import('@julusian/midi').catch((error: unknown) => {
    throw new UserError(
      `cannot load @julusian/midi: ${toProblem(error).message.split('\n')[0]}`,
      'Install Periphon with its optional dependencies. On Linux it also needs libasound2.',
    );
  });
  return portsOf(library);
}
