import type { MidiService } from 'periphon-control-midi/service';
import type { Cues } from 'periphon-cues/service';
import { optional, service, type Cancel, type Hooks, type Host } from 'periphon/sdk';
import { Chase } from './chase.js';
import { followCues } from './cues/follow-cues.js';
import { Generator, MIDNIGHT } from './generator.js';
import { listenTo } from './inputs.js';
import { routeMessages } from './messages.js';
import { OPTIONS, Options, PREFIX, type OptionName } from './options.js';
import { sendTo } from './outputs.js';
import { SAVED, timecodePoints } from './points.js';
import { report } from './report.js';
import type { Timecode } from './service/index.js';
import { NO_SETTINGS, readSettings, type Settings } from './settings.js';
import { Timeline } from './timeline.js';

// Named here, since their own tokens cannot be imported where those plugins are not installed.
export const CUES = optional(service<Cues>('cues'));
export const MIDI = optional(service<MidiService>('midi'));

const NO_SOURCE = {
  message: 'the show has cues or files that wait for time code, and no Timecode section',
  fix: 'Give it one with an Input, or with a Start if /timecode/start is to run them.',
};

function sourceOf({ given, input }: Settings, timeline: Timeline): string {
  if (input !== undefined && timeline.state !== 'generating')
    return input === 'midi' ? 'MTC' : `LTC on input ${input}`;
  return given || timeline.time !== undefined ? 'generator' : '';
}

/** Puts the parts together. */
export function createTimecode(hooks: Hooks, host: Host): Timecode {
  const { controls, log } = host;
  const [cues, midi] = [host.service(CUES), host.service(MIDI)];
  const options = new Options(controls);
  const timeline = new Timeline(host, options);
  const generator = new Generator(timeline, options);
  const parts = { host, midi, options, timeline, generator };
  let settings = NO_SETTINGS;
  const source = (): string => sourceOf(settings, timeline);

  const points = timecodePoints(timeline, generator, source);
  controls.provide((path) =>
    path.startsWith(PREFIX) ? points.get(path.slice(PREFIX.length)) : undefined,
  );
  report(hooks, log, timeline, source);
  // The lists track first, since that may start or stop files that chase.
  routeMessages(host, generator, cues && followCues(hooks, cues, parts));
  const chase = new Chase(host, timeline, options);
  timeline.subscribe((event) => chase.onEvent(event));
  controls.subscribe(({ path }) => chase.onChange(path));
  for (const hook of [hooks.projectLoad, hooks.projectChanged, hooks.projectUnload])
    hook.tap(() => void ((timeline.state !== 'stopped' || !chase.isEmpty) && chase.survey()));

  let ports: (Cancel | undefined)[] = [];
  hooks.configLoaded.tap((show) => {
    const before = settings;
    const { input, outputs, start } = (settings = readSettings(show));
    generator.home = start ?? MIDNIGHT;
    // As in a project's files, a value that has not changed leaves what was set since alone.
    for (const name of Object.keys(OPTIONS) as OptionName[]) {
      const value = settings.options[name];
      if (value !== before.options[name])
        controls.set(PREFIX + name, value ?? OPTIONS[name].default);
    }
    if (`${[input, outputs]}` === `${[before.input, before.outputs]}`) return;
    if (!midi && [input, ...outputs].includes('midi'))
      log.error('MTC needs the plugin periphon-control-midi');
    for (const cancel of ports) cancel?.();
    ports = outputs.map((output) => sendTo(output, parts));
    if (input !== undefined) ports.push(listenTo(input, parts));
  });
  // A machine that sends time code sends MMC beside it, which is then not meant for the generator.
  midi?.listenToMachine((command) => {
    if (settings.given && settings.input === undefined) generator.obey(command);
  });

  hooks.stateSaving.tap(() => {
    const time = generator.running ? (timeline.time ?? -1) : -1;
    if (time !== controls.get(PREFIX + SAVED)) controls.set(PREFIX + SAVED, time);
  });
  hooks.hostStart.tap(() => {
    chase.survey();
    const isTimed = cues?.book()?.items.cuelist.some(({ entries }) => entries.some(({ at }) => at));
    const hasSection = host.show.settings('Timecode').length > 0;
    if (!hasSection && (isTimed || !chase.isEmpty)) log.warn(NO_SOURCE);
    const saved = Number(controls.get(PREFIX + SAVED));
    if (host.mode === 'check') return;
    if (saved >= 0) generator.start(saved);
    else if (settings.autostart) generator.start();
  });

  return Object.assign(timeline, { generator });
}
