import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { JackServer } from '../../bench/jack-server.js';
import { needs } from './needs.js';

const OUTPUTS = 8;
const MODULES =
  'rt protocol-native metadata spa-node-factory client-node access adapter link-factory';

/** No card and no session manager: a timer, and a sink that stands for a card. */
const configOf = (name: string) => `
context.properties = { core.daemon = true, core.name = ${name}, support.dbus = false }
context.spa-libs = {
  audio.convert.* = audioconvert/libspa-audioconvert
  support.* = support/libspa-support
}
context.modules = [ ${MODULES.replace(/\S+/g, '{ name = libpipewire-module-$& }')} ]
context.objects = [
  { factory = spa-node-factory, args = {
    factory.name = support.node.driver, node.name = timer, priority.driver = 20000 } }
  { factory = adapter, args = {
    factory.name = support.null-audio-sink, node.name = card, media.class = Audio/Sink
    audio.position = [ ${Array.from({ length: OUTPUTS }, (_, i) => `AUX${i}`).join(' ')} ]
    adapter.auto-port-config = { mode = dsp, monitor = false, position = preserve } } }
]`;

/** A private PipeWire, which a process with `env` takes for a JACK server, as under `pw-jack`. */
class PipeWire extends JackServer {
  override async start(): Promise<void> {
    const name = this.env.JACK_DEFAULT_SERVER!;
    const config = path.join(this.folder, 'pipewire.conf');
    fs.writeFileSync(config, configOf(name));
    const libraries = execFileSync('pw-jack', ['printenv', 'LD_LIBRARY_PATH'], {
      encoding: 'utf8',
    });
    Object.assign(this.env, {
      LD_LIBRARY_PATH: libraries.trim(),
      PIPEWIRE_RUNTIME_DIR: this.folder,
      PIPEWIRE_REMOTE: name,
      // Or each client asks the desktop's bus for a priority.
      DISABLE_RTKIT: '1',
    });
    this.launch('pipewire', ['-c', config]);
    await this.ports(/^card:playback_/, OUTPUTS);
  }
}

/** It lasts for the current test. */
export async function startPipeWire() {
  needs('jack', 'pw-jack', 'sox');
  const server = new PipeWire();
  onTestFinished(() => server.dispose());
  await server.start();
  return server;
}
