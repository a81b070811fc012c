import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ChoiceField, TextField } from '../../fields/fields.js';
import { count } from '../../format.js';
import { state } from '../../link/state.js';
import { WalkRound } from '../../mix/walk-round.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { Card } from '../parts/card.js';
import { Plan, speakerClass, SpeakerFace } from '../plan/plan.js';
import { ChooseLayout } from '../speakers/choose.js';
import { useNoise } from '../speakers/noise.js';
import { settingOf, useRig } from '../speakers/rig.js';
import { RestartNotice } from './restart.js';

const NO_DEVICE = 'none';

function Device({ show }: { readonly show: FileView }): VNode {
  const [searches, setSearches] = useState(0);
  const { value, refusal } = useAnswer('devices', {}, searches);
  const playing = state.status.value?.device.name;
  const found = (value?.devices ?? []).filter(({ outputs }) => outputs > 0);
  const choices = [
    ['', "The system's default"] as const,
    ...found.map(
      ({ name, outputs, inputs }) => [name, `${name} (${outputs} out, ${inputs} in)`] as const,
    ),
    [NO_DEVICE, 'No device: a silent timer'] as const,
  ];
  const search = <button onClick={() => setSearches(searches + 1)}>Look again</button>;
  return (
    <Card title="1 · Sound device" tools={search}>
      <div class="fields">
        <ChoiceField label="Device" wide slot={settingOf(show, 'Device')} choices={choices} />
        <TextField label="Outputs in use" placeholder="1-8" slot={settingOf(show, 'Outputs')} />
        <TextField label="Inputs in use" placeholder="none" slot={settingOf(show, 'Inputs')} />
      </div>
      <p class="bench-note" role="status">
        {value ? `Found ${count(found.length, 'device')}.` : !refusal && 'Looking for devices…'}{' '}
        {playing &&
          (playing === NO_DEVICE
            ? 'The show runs with no device.'
            : `The show plays on ${playing}.`)}
      </p>
      {refusal && <p class="why">{refusal}</p>}
      {value && value.problems.length > 0 && (
        <details class="bench-note">
          <summary>{count(value.problems.length, 'driver')} could not be asked</summary>
          {value.problems.map(({ message, fix }) => (
            <p>
              {message}. {fix}
            </p>
          ))}
        </details>
      )}
    </Card>
  );
}

/** The first run in a room: a device, a layout, and a walk to hear that they agree. */
export function SetupScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const rig = useRig(project);
  const noise = useNoise(project);
  if (!rig) return null;
  const heard = rig.speakers.filter(({ channel }) => channel > 0);
  return (
    <div class="bench side-first">
      <RestartNotice />
      <div class="bench-side">
        <Device show={rig.show} />
        <Card title="2 · Speakers">
          <ChooseLayout rig={rig} />
        </Card>
        <Card title="3 · Walk the speakers">
          <p class="bench-note">
            Noise comes from each in turn, and it lights on the plan. Begin with the amplifiers low.
          </p>
          <WalkRound outputs={state.show.value?.outputs.length ?? 0} test={noise.output} />
        </Card>
      </div>
      <div class="bench-stage">
        <Plan
          key={rig.layout?.name}
          label="Speaker plan"
          fit={heard}
          picture={rig.picture}
          hint="Press a speaker to hear it"
        >
          {(scale) =>
            heard.map((speaker) => {
              const { left, top } = scale.inView(scale.spot(speaker));
              return (
                <button
                  key={speaker.channel}
                  class={`grip ${speakerClass(speaker, heard)}${noise.isOn(speaker) ? ' is-lit' : ''}`}
                  style={{ left: `${left}px`, top: `${top}px` }}
                  aria-label={`Noise from speaker ${speaker.name}`}
                  aria-pressed={noise.isOn(speaker)}
                  disabled={!noise.reaches(speaker)}
                  onClick={() => noise.toggle(speaker)}
                >
                  <SpeakerFace speaker={speaker} />
                </button>
              );
            })
          }
        </Plan>
      </div>
    </div>
  );
}
