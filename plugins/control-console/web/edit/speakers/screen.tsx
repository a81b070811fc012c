import type { Layout, Vector } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action, Why } from '../../fields/attempt.js';
import { QuantityField } from '../../fields/fields.js';
import { Spot, type Slot } from '../../fields/slot.js';
import { count, formatNumber } from '../../format.js';
import { edit } from '../../link/files.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { Card, Pick } from '../parts/card.js';
import { useDraft } from '../parts/draft.js';
import { Handle } from '../parts/handle.js';
import { expectNumberIn, rounded } from '../parts/numbers.js';
import { ifUnmoved } from '../parts/unmoved.js';
import { Plan, speakerClass, SpeakerFace, SpeakerMarks } from '../plan/plan.js';
import { RestartNotice } from '../setup/restart.js';
import { ChooseLayout } from './choose.js';
import { dropSpeaker, SpeakerInspector } from './inspector.js';
import { addSpeaker, freeChannel, moveSpeaker } from './layout-file.js';
import { useNoise, type Noise } from './noise.js';
import { VenuePicture } from './picture.js';
import { copyLayout, makeRoom, useRig, type Rig } from './rig.js';

/** Metres for an arrow key. */
const STEP = 0.1;

function OwnSpeakers(props: {
  readonly rig: Rig;
  readonly own: FileView;
  readonly noise: Noise;
}): VNode {
  const { rig, own, noise } = props;
  const { speakers } = rig;
  const [chosen, choose] = useState(0);
  const selected = Math.min(chosen, speakers.length - 1);
  const draft = useDraft<Vector>((places) => {
    const moves = Object.entries(places).map(([index, to]) => [Number(index), to] as const);
    const names = moves.map(([index]) => speakers[index].name).join(', ');
    return edit(
      own.file,
      `moved speaker ${names}`,
      ifUnmoved(new Spot(own, ['speakers', 0]), (top) =>
        moves.flatMap(([index, to]) => moveSpeaker(top, index, to)),
      ),
    );
  });
  const add = async (): Promise<void> => {
    await makeRoom(rig, freeChannel(speakers));
    await edit(own.file, 'added a speaker', addSpeaker);
    choose(speakers.length);
  };
  return (
    <>
      <div class="bench-stage" onFocusOut={draft.flush}>
        <Plan
          key={rig.layout?.name}
          label="Speaker plan"
          fit={speakers}
          picture={rig.picture}
          hint="Drag a speaker"
        >
          {(scale) =>
            speakers.map((speaker, index) => {
              const { x, y, z } = draft.values[index] ?? speaker;
              return (
                <Handle
                  key={index}
                  label={`Speaker ${speaker.name}`}
                  class={`${speakerClass(speaker, speakers)}${noise.isOn(speaker) ? ' is-lit' : ''}`}
                  at={scale.inView(scale.spot({ x, y }))}
                  selected={index === selected}
                  onSelect={() => choose(index)}
                  onDrag={(spot, phase) => {
                    const to = scale.place(scale.inView(spot));
                    draft.change(
                      { [index]: { x: rounded(to.x, 2), y: rounded(to.y, 2), z } },
                      phase,
                    );
                  }}
                  onStep={(right, up) =>
                    draft.change(
                      { [index]: { x: x + right * STEP, y: y + up * STEP, z } },
                      'stepped',
                    )
                  }
                  onRemove={() => {
                    draft.flush();
                    void draft.attempt.run(() => dropSpeaker(own, index, speaker.name));
                  }}
                >
                  <SpeakerFace speaker={speaker} />
                </Handle>
              );
            })
          }
        </Plan>
        <Why attempt={draft.attempt} />
      </div>
      <div class="bench-side">
        {selected >= 0 && <SpeakerInspector key={selected} {...props} index={selected} />}
        <Card
          title={count(speakers.length, 'speaker')}
          tools={
            <Action attempt={draft.attempt} onPress={add}>
              Add speaker
            </Action>
          }
        >
          <div class="bench-list">
            {speakers.map(({ name, channel, role, distance }, index) => (
              <Pick key={index} current={index === selected} onPick={() => choose(index)}>
                <span class="index">{channel || '–'}</span>
                <span class="name">{name === String(channel) ? `Speaker ${name}` : name}</span>
                <span class="note end">
                  {role !== 'speaker' && `${role} · `}
                  {formatNumber(distance, 2)} m
                </span>
              </Pick>
            ))}
          </div>
        </Card>
        <VenuePicture rig={rig} own={own} />
        <Card title="Layout">
          <ChooseLayout rig={rig} />
        </Card>
      </div>
    </>
  );
}

/** A preset or another program's file is never changed: the show gets a copy. */
function Copy({ rig, layout }: { readonly rig: Rig; readonly layout: Layout }): VNode {
  const [radius, setRadius] = useState<number>();
  const distance: Slot = {
    value: radius ?? rounded(layout.radius, 2),
    save: async (typed) => setRadius(typed === undefined ? typed : expectNumberIn(typed, 'm')),
  };
  return (
    <Card title="Your own speakers">
      <p class="bench-note">
        To move, add and name speakers, or to put them on a picture, start from a copy of these.
        {layout.decoder && " The copy leaves out the file's ambisonic decoder."}
      </p>
      <div class="fields">
        <QuantityField label="Mean distance" unit="m" slot={distance} />
      </div>
      <Action class="primary" onPress={() => copyLayout(rig, layout, radius ?? layout.radius)}>
        Edit a copy
      </Action>
    </Card>
  );
}

export function SpeakerScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const rig = useRig(project);
  const noise = useNoise(project);
  if (!rig) return null;
  return (
    <div class="bench">
      <RestartNotice />
      {rig.own ? (
        <OwnSpeakers key={rig.own.file} rig={rig} own={rig.own} noise={noise} />
      ) : (
        <>
          <div class="bench-stage">
            <Plan key={rig.layout?.name} label="Speaker plan" fit={rig.speakers}>
              {(scale) => <SpeakerMarks speakers={rig.speakers} scale={scale} />}
            </Plan>
          </div>
          <div class="bench-side">
            <Card title="Layout">
              <ChooseLayout rig={rig} />
            </Card>
            {rig.layout && <Copy key={rig.name} rig={rig} layout={rig.layout} />}
          </div>
        </>
      )}
    </div>
  );
}
