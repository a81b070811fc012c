import { definePlugin, provide, type Hooks, type Host } from 'periphon/sdk';
import { Hub } from './hub.js';
import { MIDI, type MidiService } from './service/index.js';
import { readSettings } from './settings.js';

const DEVICE = { name: "the sound device's MIDI" };

function createMidi(hooks: Hooks, host: Host): MidiService {
  const hub = new Hub(host);
  hooks.configLoaded.tap(() => void (hub.settings = readSettings(host.show)));
  host.messages.route('/midi/in', (message) => hub.take(message));
  hooks.midi.tap((bytes) => hub.receive(bytes, DEVICE));
  hub.listenToOutput((bytes) => host.midi.send(bytes));
  hooks.hostStop.tap(() => hub.flush());
  return hub;
}

export default definePlugin({
  name: 'control-midi',
  contract: 1,
  provides: [provide(MIDI, createMidi)],
});
