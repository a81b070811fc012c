import type { Cues } from 'periphon-cues/service';
import type { Hooks, Host } from 'periphon/sdk';
import type { Points } from '../points/points.js';
import { Alc } from './alc.js';
import { Crosspoints, isWorkedOut } from './crosspoints.js';
import { isListening, Listen, LISTEN_SECTION } from './listen.js';
import { inputOf, Sends } from './sends.js';
import { VrasChannels } from './vras.js';

/** The parts of CueStation's mixer that work the host's crosspoints and levels. */
export function installMixer(hooks: Hooks, host: Host, cues: Cues, points: Points): void {
  const { controls, log } = host;
  const crosspoints = new Crosspoints(host);
  const sends = new Sends(host, crosspoints);
  const vras = new VrasChannels(host, crosspoints);
  const listen = new Listen(host, crosspoints);
  const alc = new Alc(host, points);
  cues.points.neverCapture((path) => isWorkedOut(path) || isListening(path));
  cues.points.isolate((path) => {
    const input = inputOf(path);
    return input !== undefined && Number(controls.get(`input/${input}/isolate`)) > 0;
  });
  hooks.configLoaded.tap((show) => {
    for (const problem of listen.configure(show.settings(LISTEN_SECTION), show.outputs.length))
      log.error(problem);
  });
  hooks.projectLoad.tap((project) => {
    const { base } = project;
    const clash = listen.clashWith(project);
    if (clash) log.warn(clash);
    sends.resume(base);
    vras.resume(base);
    listen.resume(`${base}/`);
  });
  hooks.projectChanged.tap(({ base }) => {
    crosspoints.refresh(base);
    listen.refresh(base);
  });
  hooks.projectUnload.tap(({ base }) => crosspoints.forget(base));
  hooks.hostStart.tap(() => {
    listen.start();
    alc.refresh();
  });
}
