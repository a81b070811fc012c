import type { VNode } from 'preact';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { QuantityField } from '../../fields/fields.js';
import { FileButton } from '../../fields/file-button.js';
import { Spot } from '../../fields/slot.js';
import { upload } from '../../link/upload.js';
import type { FileView } from '../../protocol.js';
import { Card } from '../parts/card.js';
import { PICTURE_WIDTH, type Rig } from './rig.js';

/** A picture of the venue from above, to lie under the plan. */
export function VenuePicture({ rig, own }: { readonly rig: Rig; readonly own: FileView }): VNode {
  const attempt = useAttempt();
  const spot = new Spot(own, ['picture'], 'the plan');
  const bring = async (chosen: File): Promise<unknown> => {
    const { file } = await upload('picture', chosen);
    // A first guess, which has room for the speakers.
    const width = Math.ceil(3 * Math.max(1, ...rig.speakers.map(({ x }) => Math.abs(x))));
    return spot.save({ width, ...rig.picture, file }, 'Picture');
  };
  const tools = (
    <>
      <FileButton
        label="Choose a picture"
        accept="image/png,image/jpeg,image/gif,image/webp"
        onFiles={([file]) => void attempt.run(() => bring(file))}
      />
      {rig.picture && (
        <Action
          label="Remove picture"
          attempt={attempt}
          onPress={() => spot.save(undefined, 'Picture')}
        >
          Remove
        </Action>
      )}
    </>
  );
  return (
    <Card title="Venue" tools={tools}>
      <Why attempt={attempt} />
      {rig.picture ? (
        <div class="fields thirds">
          <QuantityField
            label="Picture width"
            unit="m"
            placeholder={`${PICTURE_WIDTH}`}
            slot={spot.at('width')}
          />
          <QuantityField label="Shift right" unit="m" placeholder="0" slot={spot.at('x')} />
          <QuantityField label="Shift forward" unit="m" placeholder="0" slot={spot.at('y')} />
        </div>
      ) : (
        <p class="bench-note">
          A floor plan, with the front at the top, can lie under the speakers.
        </p>
      )}
    </Card>
  );
}
