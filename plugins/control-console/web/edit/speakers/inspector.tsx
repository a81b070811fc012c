import { LIMITS, toVector } from 'periphon/sdk';
import type { VNode } from 'preact';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { ChoiceField, QuantityField, TextField } from '../../fields/fields.js';
import { Spot, type Slot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import type { FileView } from '../../protocol.js';
import { Card } from '../parts/card.js';
import { expectNumberIn, rounded } from '../parts/numbers.js';
import { ifUnmoved } from '../parts/unmoved.js';
import { moveSpeaker, pinChannels, removeSpeaker, speakersIn } from './layout-file.js';
import type { Noise } from './noise.js';
import { makeRoom, type Rig } from './rig.js';

const COORDINATES = [
  ['x', 'Right', 'm'],
  ['y', 'Front', 'm'],
  ['z', 'Up', 'm'],
  ['azimuth', 'Azimuth', 'degrees'],
  ['elevation', 'Elevation', 'degrees'],
  ['distance', 'Distance', 'm'],
] as const;

const ROLES = [['', 'speaker'], 'subwoofer', 'direct', 'imaginary'] as const;

interface Props {
  readonly rig: Rig;
  readonly own: FileView;
  readonly index: number;
  readonly noise: Noise;
}

export const dropSpeaker = (own: FileView, index: number, name: string): Promise<void> =>
  edit(
    own.file,
    `removed speaker ${name}`,
    ifUnmoved(new Spot(own, ['speakers', index]), (top) => removeSpeaker(top, index)),
  );

export function SpeakerInspector({ rig, own, index, noise }: Props): VNode {
  const attempt = useAttempt();
  const speaker = rig.speakers[index];
  const owner = `speaker ${speaker.name}`;
  const spot = new Spot(own, ['speakers', index], owner);
  const coordinate = ([key, , unit]: (typeof COORDINATES)[number]): Slot => ({
    value: rounded(speaker[key], unit === 'm' ? 2 : 1),
    save: (typed = 0) =>
      edit(own.file, `moved ${owner}`, (top) => {
        const to = { ...speakersIn(top)[index], [key]: expectNumberIn(typed, unit) };
        const isPolar = key.length > 1;
        return moveSpeaker(
          top,
          index,
          isPolar ? toVector(to.azimuth, to.elevation, to.distance) : to,
        );
      }),
  });
  const channel: Slot = {
    value: speaker.channel || undefined,
    async save(typed) {
      const value = expectNumberIn(typed);
      await makeRoom(rig, Math.min(value, LIMITS.channels + 1));
      await spot.at('channel').save(value, 'Channel');
    },
  };
  const role: Slot = {
    value: speaker.role === 'speaker' ? undefined : speaker.role,
    // An imaginary point has no place in the numbering.
    save: (value) =>
      edit(own.file, `changed the role of ${owner}`, (top) => [
        ...([value, speaker.role].includes('imaginary') ? pinChannels(top, index) : []),
        value ? { set: spot.at('role').place, value } : { remove: spot.at('role').place },
      ]),
  };
  const tools = (
    <>
      <button
        aria-pressed={noise.isOn(speaker)}
        disabled={!noise.reaches(speaker)}
        onClick={() => noise.toggle(speaker)}
      >
        Noise
      </button>
      <Action
        label="Remove speaker"
        attempt={attempt}
        onPress={() => dropSpeaker(own, index, speaker.name)}
      >
        Remove
      </Action>
    </>
  );
  return (
    <Card title={`Speaker ${speaker.name}`} tools={tools}>
      <Why attempt={attempt} />
      <div class="fields thirds">
        <TextField label="Name" slot={spot.at('name')} placeholder={String(speaker.channel)} />
        <QuantityField label="Channel" slot={channel} />
        <ChoiceField label="Role" slot={role} choices={ROLES} />
        {COORDINATES.map((one) => (
          <QuantityField
            key={one[0]}
            label={one[1]}
            unit={one[2] === 'm' ? 'm' : '°'}
            slot={coordinate(one)}
          />
        ))}
        <QuantityField label="Trim" unit="dB" placeholder="0" slot={spot.at('trim')} />
        <QuantityField label="Delay" unit="ms" placeholder="0" slot={spot.at('delay')} />
      </div>
    </Card>
  );
}
