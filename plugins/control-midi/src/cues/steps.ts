// The steps `midi`, `msc` and `mmc`.
import type { StepKind, Written } from 'periphon-cues/service';
import { parseAtom, UserError, type Clock, type Seconds } from 'periphon/sdk';
import { DATA, encodeChannel, FORMS, parseChannel, usageOf, type ChannelKind } from '../channel.js';
import { encodeShow, FORMATS, parseFormat } from '../msc/codec.js';
import { ALL_DEVICES, encodeMachine, MACHINE_ACTIONS } from '../service/index.js';
import type { MachineAction, MidiService } from '../service/index.js';
import { splitMessages } from '../wire.js';
import { oneOf, parseTime, wordsOf } from '../words.js';

export interface Sending {
  readonly bytes: readonly number[];
  /** For a whole note. */
  readonly end?: { readonly after: Seconds; readonly bytes: readonly number[] };
}

type Others = Readonly<Partial<Record<string, Written>>>;

const NOTE_LENGTH: Seconds = 0.1;
const NOTE_VELOCITY = { note_on: 127, note_off: 0 };
const NAMES = ['note', ...(Object.keys(FORMS) as ChannelKind[])] as const;
export const MACHINE_WORDS = [
  ...(Object.keys(MACHINE_ACTIONS) as MachineAction[]),
  'locate',
] as const;

function readMidi(value: Written, { length }: Others): Sending {
  const words = value.list().flatMap((item) => wordsOf(item.text()));
  const name = /^\d/.test(words[0] ?? '0') ? undefined : oneOf(words[0], 'MIDI message', NAMES);
  if (length && name !== 'note') throw new UserError('only "note" has a length');
  if (!name) return { bytes: splitMessages(words.map(parseAtom)).flatMap((one) => [...one]) };

  const kind = name === 'note' ? 'note_on' : name;
  const given = parseChannel(name, kind, words.slice(1));
  const amount =
    given.value ?? (kind === 'note_on' || kind === 'note_off' ? NOTE_VELOCITY[kind] : undefined);
  if (amount === undefined)
    throw new UserError(`the ${FORMS[kind].value} is missing`, usageOf(name, kind));
  const bytes = encodeChannel({ ...given, value: amount });
  if (name !== 'note') return { bytes };
  const after = length?.number({ min: 0, max: 86_400, unit: 's' }) ?? NOTE_LENGTH;
  return { bytes, end: { after, bytes: encodeChannel({ ...given, kind: 'note_off', value: 0 }) } };
}

function readShow(value: Written, { device, format, rate }: Others): Sending {
  const address = {
    device: device?.number(DATA) ?? ALL_DEVICES,
    format: format ? parseFormat(format.text()) : FORMATS.all,
  };
  return { bytes: encodeShow(wordsOf(value.text()), address, rate?.number({})) };
}

function readMachine(value: Written, { device, rate }: Others): Sending {
  const [first, ...words] = wordsOf(value.text());
  const action = oneOf(first, 'MMC command', MACHINE_WORDS);
  const spare = words.at(action === 'locate' ? 1 : 0);
  if (spare !== undefined) throw new UserError(`"${spare}" is one word too many`);
  const command =
    action === 'locate' ? { action, time: parseTime(words[0], rate?.number({})) } : { action };
  return { bytes: encodeMachine(command, device?.number(DATA)) };
}

export class MidiSteps {
  readonly kinds: readonly StepKind<Sending>[] = [
    { key: 'midi', keys: ['length'], read: readMidi },
    { key: 'msc', keys: ['device', 'format', 'rate'], read: readShow },
    { key: 'mmc', keys: ['device', 'rate'], read: readMachine },
  ].map((kind) => ({ ...kind, perform: (sending) => this.send(sending) }));
  private readonly endings = new Set<() => void>();

  constructor(
    private readonly midi: Pick<MidiService, 'send'>,
    private readonly clock: Clock,
  ) {}

  /** For a master stop, and for the show's end. */
  endNotes(): void {
    for (const end of this.endings) end();
  }

  private send({ bytes, end }: Sending): void {
    const { midi, clock, endings } = this;
    midi.send(bytes);
    if (!end) return;
    const finish = (): void => {
      cancel();
      endings.delete(finish);
      midi.send(end.bytes);
    };
    const cancel = clock.at(clock.now + end.after * clock.sampleRate, finish);
    endings.add(finish);
  }
}
