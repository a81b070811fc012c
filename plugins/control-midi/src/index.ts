import { CUES } from 'periphon-cues/service';
import { definePlugin, optional, provide } from 'periphon/sdk';
import type { Hooks, Host, KeptPorts, WantedPort } from 'periphon/sdk';
import { connectCues } from './cues/connect.js';
import { Hub } from './hub.js';
import { MIDI, type MidiService } from './service/index.js';
import { readSettings } from './settings.js';

const ANY_CUES = optional(CUES);

function keepPorts(hooks: Hooks, host: Host, hub: Hub): void {
  let kept: KeptPorts | undefined;
  let names = '';
  let started = false;
  const update = (): void => {
    const { inputs, outputs } = hub.switches.settings;
    const ports: WantedPort[] = [
      ...inputs.map((port) => ({ ...port, way: 'input' as const })),
      ...outputs.map((port) => ({ ...port, way: 'output' as const })),
    ];
    const wanted = ports.map(({ way, value }) => `${way} ${value}\n`).join('');
    // A reload that names the same ports loses no message.
    if (wanted === names) return;
    names = wanted;
    kept?.close();
    kept = host.midi.keepOpen(ports, ({ way }) => way === 'output' && hub.onOutputBack());
  };
  hooks.configLoaded.tap(() => void (started && update()));
  hooks.hostStart.tap(() => {
    started = true;
    update();
    return kept?.tried;
  });
}

function createMidi(hooks: Hooks, host: Host): MidiService {
  const hub = new Hub(host);
  hooks.configLoaded.tap(() => void (hub.switches.settings = readSettings(host.show)));
  host.messages.route('/midi/in', (message) => hub.take(message));
  hooks.midi.tap(({ bytes, frame, port = 'input of the sound device' }) =>
    hub.receive(bytes, { name: `midi ${port}` }, frame),
  );
  hub.listenToOutput((bytes) => host.midi.send(bytes));
  keepPorts(hooks, host, hub);
  const cues = host.service(ANY_CUES);
  if (cues) connectCues(hooks, host, hub, cues);
  hooks.hostStop.tap(() => hub.flush());
  return hub;
}

export default definePlugin({
  name: 'control-midi',
  contract: 1,
  requires: [ANY_CUES],
  provides: [provide(MIDI, createMidi)],
  midiSystems: { os: async () => (await import('./os-ports.js')).osPorts() },
});
