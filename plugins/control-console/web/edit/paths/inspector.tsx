import type { DocumentChange } from 'periphon/sdk';
import type { ComponentChildren, VNode } from 'preact';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { QuantityField, TextField } from '../../fields/fields.js';
import { textOf, type Slot, type Spot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import { Card } from '../parts/card.js';
import { expectNumberIn, rounded } from '../parts/numbers.js';
import { ifUnmoved } from '../parts/unmoved.js';
import { Points, type Node } from './points.js';

const FORMULAS = ['x', 'y', 'z', 'azimuth', 'elevation', 'distance', 'from', 'to'];
const AXES = [
  ['x', 'Right'],
  ['y', 'Front'],
  ['z', 'Up'],
] as const;

/** `path` is a trajectory of cues.yaml. */
export function editPoints(
  path: Spot,
  did: string,
  changes: (points: Points) => readonly DocumentChange[],
): Promise<void> {
  return edit(
    path.view.file,
    `${did} ${path.owner}`,
    ifUnmoved(path.at('points', 0), (top) => changes(new Points(top, Number(path.place[1])))),
  );
}

export function PathInspector(props: {
  readonly path: Spot;
  readonly nodes: readonly Node[];
  readonly children: ComponentChildren;
}): VNode {
  const { path, nodes } = props;
  const attempt = useAttempt();
  const duration: Slot = {
    value: nodes.at(-1)?.time,
    save: (typed) => editPoints(path, 'retimed', (all) => all.stretch(expectNumberIn(typed, 's'))),
  };
  const remove = (): Promise<void> =>
    edit(
      path.view.file,
      `deleted ${path.owner}`,
      ifUnmoved(path, () => [{ remove: path.place }]),
    );
  const tools = (
    <Action label="Delete path" attempt={attempt} onPress={remove}>
      Delete
    </Action>
  );
  return (
    <Card title={`Path ${textOf(path.at('id').value)}`} tools={tools}>
      <Why attempt={attempt} />
      <div class="fields">
        <TextField label="Name" slot={path.at('name')} />
        {nodes.length !== 1 && (
          <QuantityField
            label="Duration"
            unit="s"
            slot={nodes.length > 0 ? duration : path.at('duration')}
          />
        )}
        {FORMULAS.filter((key) => path.at(key).value !== undefined).map((key) => (
          <QuantityField
            key={key}
            label={key}
            wide={key !== 'from' && key !== 'to'}
            slot={path.at(key)}
          />
        ))}
      </div>
      {props.children}
    </Card>
  );
}

export function PointInspector(props: {
  readonly path: Spot;
  readonly nodes: readonly Node[];
  readonly index: number;
  /** Metres to the speaker ring. */
  readonly radius: number;
  readonly onChoose: (index: number) => void;
}): VNode {
  const { path, nodes, index, radius, onChoose } = props;
  const attempt = useAttempt();
  const point = path.at('points', index);
  const axis = (key: 'x' | 'y' | 'z'): Slot => ({
    value: rounded(nodes[index][key] * radius, 2),
    save: (typed = 0) =>
      editPoints(path, 'moved a point of', (all) => {
        const to = { ...all.nodes[index], [key]: expectNumberIn(typed, 'm') / radius };
        return all.move(new Map([[index, to]]));
      }),
  });
  const add = async (): Promise<void> => {
    await editPoints(path, 'added a point to', (all) => all.addAfter(index));
    onChoose(index + 1);
  };
  const remove = (): Promise<void> =>
    editPoints(path, 'removed a point of', (all) => all.remove(index));
  const tools = (
    <>
      <Action attempt={attempt} onPress={add}>
        Add point
      </Action>
      <Action label="Remove point" attempt={attempt} disabled={nodes.length < 2} onPress={remove}>
        Remove
      </Action>
    </>
  );
  return (
    <Card title={`Point ${index + 1} of ${nodes.length}`} tools={tools}>
      <Why attempt={attempt} />
      <div class="fields thirds" key={index}>
        {AXES.map(([key, label]) => (
          <QuantityField key={key} label={label} unit="m" slot={axis(key)} />
        ))}
        <QuantityField label="Time" unit="s" placeholder="0" slot={point.at('time')} />
        <QuantityField label="Level" unit="dB" slot={point.at('level')} />
        <QuantityField label="Spread" unit="%" slot={point.at('divergence')} />
      </div>
    </Card>
  );
}
