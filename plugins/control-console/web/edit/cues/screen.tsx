import type { VNode } from 'preact';
import { QuantityField, TextField } from '../../fields/fields.js';
import { listOf, Spot, textOf, valueAt } from '../../fields/slot.js';
import { fileOf, useFile } from '../../link/files.js';
import type { ProjectView } from '../../protocol.js';

export function CueScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const view = useFile(fileOf('cues.yaml', project.base));
  if (!view) return null;
  return (
    <div class="scroll" style={{ padding: 12, "--field": "24em" }}>
      <div class="fields">
        <QuantityField
          label="Go guard"
          unit="s"
          placeholder="0"
          slot={new Spot(view, ['go_guard'])}
        />
      </div>
      {listOf(valueAt(view.top, 'cues')).map((cue, index) => {
        const id = textOf(valueAt(cue, 'id'));
        const spot = new Spot(view, ['cues', index], `cue ${id}`);
        return (
          <div class="fields" key={id}>
            <TextField label={`Name of cue ${id}`} slot={spot.at('name')} />
            <TextField label={`Notes of cue ${id}`} slot={spot.at('notes')} />
          </div>
        );
      })}
    </div>
  );
}
