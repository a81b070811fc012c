import { LAYOUT_PRESETS } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useAttempt, Why } from '../../fields/attempt.js';
import { ChoiceField, QuantityField } from '../../fields/fields.js';
import { FileButton } from '../../fields/file-button.js';
import { textOf, type Slot } from '../../fields/slot.js';
import { upload } from '../../link/upload.js';
import { LAYOUT_EXTENSIONS } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { chooseLayout, type Rig } from './rig.js';

const PRESETS = LAYOUT_PRESETS.map((name) => name.replace(' <n>', ''));
const USUAL_RING = 8;

/** A preset, or a file from this device. */
export function ChooseLayout({ rig }: { readonly rig: Rig }): VNode {
  const attempt = useAttempt();
  const files = useAnswer('layoutFiles', {}, rig.name).value ?? [];
  const count = /^ring\s*(\d+)$/i.exec(rig.name)?.[1];
  const preset: Slot = {
    value: count ? 'ring' : rig.name,
    save: (name) =>
      chooseLayout(rig, name === 'ring' ? `ring ${USUAL_RING}` : textOf(name as string)),
  };
  const ring: Slot = {
    value: count,
    save: (typed = USUAL_RING) => chooseLayout(rig, `ring ${textOf(typed as string)}`),
  };
  const bring = async (file: File): Promise<void> =>
    chooseLayout(rig, (await upload('layout', file)).file);
  return (
    <>
      <div class="fields">
        <ChoiceField label="Layout" slot={preset} choices={[...files, ...PRESETS]} wide={!count} />
        {count && <QuantityField label="Speakers in the ring" slot={ring} />}
      </div>
      <div class="bench-row" aria-busy={attempt.busy}>
        <FileButton
          label="Import a layout"
          accept={LAYOUT_EXTENSIONS.join()}
          onFiles={([file]) => void attempt.run(() => bring(file))}
        />
        <span class="bench-note">IEM, SpatGRIS, Zirkonium, SSR, AmbDec, CSV or YAML</span>
      </div>
      <Why attempt={attempt} />
      {rig.refusal && <p class="why">{rig.refusal}</p>}
    </>
  );
}
