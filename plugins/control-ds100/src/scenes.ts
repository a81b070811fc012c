// The DS100's scenes are the cues of player 1: scene 2.05 is cue 2.05.
import { roundCueNumber, type Cue, type Cues } from 'periphon-cues/service';
import { expectNumber, UserError } from 'periphon/sdk';
import type { Context, Properties, Property } from './property.js';

function cuesOf({ cues }: Context): Cues {
  if (cues) return cues;
  throw new UserError('scenes need the plugin periphon-cues');
}

/** So that `next` goes on from there. */
function recall(context: Context, id: number): void {
  const { transport } = cuesOf(context);
  const player = transport.player(1);
  if (transport.playerStatus()[0].cues.some((cue) => cue.id === id)) player.standby(id);
  player.start(id);
}

function active({ cues, host }: Context): Cue | undefined {
  const id = cues && roundCueNumber(Number(host.controls.get('automation/1/cue')));
  return cues?.book()?.items.cue.find((cue) => cue.id === id);
}

const text = (of: (cue: Cue) => string): Property => ({
  indices: [],
  tags: 's',
  read(context) {
    const cue = active(context);
    return [cue ? of(cue) : ''];
  },
});

export const SCENES: Properties = {
  'scene/recall': {
    indices: [],
    tags: 'ii',
    write(context, _, [major, minor = 0]) {
      const whole = expectNumber(major, 'the scene', { min: 0, max: 999, integer: true });
      const part = expectNumber(minor, 'its minor number', { min: 0, max: 99, integer: true });
      recall(context, roundCueNumber(whole + part / 100));
    },
  },
  'scene/next': { indices: [], tags: '', write: (context) => cuesOf(context).transport.go(1) },
  'scene/previous': {
    indices: [],
    tags: '',
    write(context) {
      const { cues, active: index } = cuesOf(context).transport.playerStatus()[0];
      if (!index) throw new UserError('there is no cue before the active one');
      recall(context, cues[index - 1].id);
    },
  },
  'scene/sceneindex': text(({ id }) => id.toFixed(2)),
  'scene/scenename': text(({ name }) => name),
  'scene/scenecomment': text(({ notes }) => notes),
};
