import { chosenWord, expectNumber, gainToDb, parseTimecode } from 'periphon/sdk';
import type { Atom, ControlValue, Host, Method } from 'periphon/sdk';
import type { Timecode } from 'periphon-timecode/service';

const RATES = { '24': '24', '25': '25', '29.97': '29.97df', '30': '30' };
const LOGIC = { guess: 'auto', ntsc: '29.97nd', '30': '30' };
const FULL_LEVEL = 99;

function chosen(table: Readonly<Record<string, string>>, given: Atom, what: string): string {
  // OSC carries 29.97 as 29.969999.
  const word = typeof given === 'number' ? Number(given.toFixed(2)) : given;
  return table[chosenWord([word], what, Object.keys(table))];
}

const isOn = (given: Atom): boolean =>
  ['enable', '1'].includes(chosenWord([given], 'the action', ['enable', 'disable', '1', '0']));

/** CueStation's time code externals, in its own units, as messages below `/smpte`. */
export function externals({ controls }: Host, timecode: Timecode): Record<string, Method> {
  const set = (name: string, value: ControlValue): void => controls.set(`timecode/${name}`, value);
  const method = (usage: string, act: (...args: Atom[]) => void): Method => ({
    usage,
    handle: ({ args }) => act(...args),
  });
  const toggle = (name: string): Method => method('<action>', (action) => set(name, isOn(action)));
  return {
    receive: toggle('read'),
    trigger: toggle('cues'),
    regenerator: toggle('regenerate'),
    generator: method('<rate> <time>', (rate, time) => {
      const from = parseTimecode(String(time), 'the time');
      set('rate', chosen(RATES, rate, 'the frame rate'));
      timecode.generator.start(from);
    }),
    stop: method('', () => timecode.generator.stop()),
    level: method('<level>', (level) => {
      const share = expectNumber(level, 'the level', { min: 0, max: FULL_LEVEL }) / FULL_LEVEL;
      set('level', gainToDb(Math.max(share, 0.001)));
    }),
    dropout: method('<frames>', (frames) => {
      const count = expectNumber(frames, 'the frames', { min: 1, max: 256, integer: true });
      set('freewheel', count * timecode.rate.period);
    }),
    logic: method('<rate>', (rate) => set('rate', chosen(LOGIC, rate, 'the rate'))),
    sync: method('<ms>', (ms) =>
      set('tolerance', expectNumber(ms, 'the error', { min: 1, max: 2000 })),
    ),
  };
}
