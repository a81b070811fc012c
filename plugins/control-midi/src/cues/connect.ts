import type { Cues } from 'periphon-cues/service';
import type { Hooks, Host } from 'periphon/sdk';
import { decodeChannel } from '../channel.js';
import type { Hub } from '../hub.js';
import { addressOf, decodeShow } from '../msc/codec.js';
import { ShowControl } from '../msc/obey.js';
import { controlKind, takeChannel, takeShow } from './controls.js';
import { MidiSteps } from './steps.js';

/** Gives the cue file its MIDI steps and controls, and has the cues obey what arrives. */
export function connectCues(hooks: Hooks, host: Host, hub: Hub, cues: Cues): void {
  const { switches } = hub;
  const steps = new MidiSteps(hub, host.clock);
  for (const kind of steps.kinds) cues.addStepKind(kind);
  cues.subscribe(({ type }) => type === 'stop' && steps.endNotes());
  hooks.hostStop.tap(() => steps.endNotes());
  cues.points.neverCapture((path) => path.startsWith('midi/'));

  const surface = cues.addControlKind(controlKind(hub));
  hub.onOutputBack = () => surface.refresh();
  hub.listen(({ bytes }) => {
    const message = decodeChannel(bytes);
    if (!message) return;
    takeChannel(surface, message);
    if (message.kind === 'program' && message.channel === switches.programChannel)
      cues.transport.player(1).start(message.value);
  });
  hub.listenToMachine(({ action }) => void surface.take(`mmc ${action}`, 1, true));

  const showControl = new ShowControl(host, cues);
  hub.listen(({ bytes }) => {
    const address = addressOf(bytes);
    if (!address || !switches.takes(address)) return;
    const command = decodeShow(bytes);
    if (!takeShow(surface, command)) showControl.obey(command);
  });
}
