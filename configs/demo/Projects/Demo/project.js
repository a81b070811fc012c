// Every sample is a function of the time alone, so the music carries on through a panner swap.

const TAU = 2 * Math.PI;
const STEP = 0.25; // seconds between notes
const BAR = 16; // notes
/** D minor, B flat, F and C, as MIDI notes. */
const CHORDS = [
  [62, 65, 69, 74, 76, 81],
  [58, 65, 70, 72, 74, 77],
  [60, 65, 67, 69, 72, 77],
  [60, 64, 67, 72, 74, 79],
];
const PATTERN = [0, 2, 3, 1, 4, 2, 5, 3, 1, 3, 4, 2, 5, 4, 3, 2];
const HERTZ = Float64Array.from({ length: 128 }, (_, note) => 440 * 2 ** ((note - 69) / 12));

/** Each partial's frequency ratio, level, and decay a second. */
const TINE = Float64Array.of(1, 0.5, 3.5, 2, 0.12, 6, 5.4, 0.07, 22);
const BELL = Float64Array.of(
  0.5,
  0.25,
  1.4,
  1,
  0.4,
  1.6,
  1.002,
  0.2,
  1.6,
  2,
  0.2,
  2.5,
  3.01,
  0.1,
  4,
);
const PAD = Float64Array.of(1, 0.4, 0, 1.003, 0.3, 0, 2, 0.2, 0, 2.997, 0.08, 0);
const WOOD = Float64Array.of(
  1,
  0.4,
  60,
  1.47,
  0.3,
  70,
  2.09,
  0.25,
  80,
  2.56,
  0.2,
  90,
  3.8,
  0.15,
  110,
);
/** Harmonics far enough up for the air to take some. */
const ENGINE = Float64Array.from(
  [1, 2, 3, 4, 5, 7, 9, 12, 16, 21, 28, 37, 49].flatMap((n) => [n, 0.14 / n ** 0.4, 0]),
);

/** @type {import('periphon/sdk').ProjectScript} */
export default function demo({ panner, sampleRate }) {
  const [musicbox, echo, bell, drone] = ['musicbox', 'echo', 'bell', 'drone'].map(panner);
  const [knock, plane] = ['knock', 'plane'].map(panner);
  /** The note that `play` adds. A fraction passed as an argument would be allocated. */
  const note = { hertz: 0.5, age: 0.5, attack: 0.5, length: 0.5 };

  function play(out, partials) {
    const { hertz, age, attack, length } = note;
    for (let p = 0; p < partials.length; p += 3) {
      // A decaying rotation: two multiplications a sample in place of a sine and an exponential.
      const speed = TAU * hertz * partials[p];
      const level = partials[p + 1] * Math.exp(-partials[p + 2] * age);
      const loss = Math.exp(-partials[p + 2] / sampleRate);
      const cos = loss * Math.cos(speed / sampleRate);
      const sin = loss * Math.sin(speed / sampleRate);
      let x = level * Math.cos(speed * age);
      let y = level * Math.sin(speed * age);
      for (let i = 0; i < out.length; i++) {
        const t = age + i / sampleRate;
        out[i] += y * Math.max(0, Math.min(t / attack, 1, (length - t) / (length / 4)));
        const next = x * cos - y * sin;
        y = x * sin + y * cos;
        x = next;
      }
    }
  }

  const chordAt = (bar) => CHORDS[bar % CHORDS.length];

  function arpeggio(out, block, stepsLate, transpose) {
    const latest = Math.floor(block.time / STEP + 0.1) - stepsLate;
    for (let step = Math.max(0, latest - 5); step <= latest; step++) {
      note.hertz = HERTZ[chordAt(Math.floor(step / BAR))[PATTERN[step % BAR]] + transpose];
      note.age = block.time - (step + stepsLate) * STEP;
      note.attack = 0.002;
      note.length = 5.5 * STEP;
      play(out, TINE);
    }
  }

  let struck = -1;

  return {
    process(block) {
      arpeggio(musicbox.signal, block, 0, 0);
      arpeggio(echo.signal, block, 3, 12);

      const bar = Math.floor(block.time / (BAR * STEP));
      if (bar !== struck) bell.aed((137 * bar + 90) % 360);
      struck = bar;
      note.hertz = HERTZ[chordAt(bar)[0]];
      note.age = block.time - bar * BAR * STEP - 0.03;
      note.attack = 0.003;
      note.length = BAR * STEP - 0.04;
      play(bell.signal, BELL);

      note.hertz = 1900;
      note.age = block.time - (bar + 0.22) * BAR * STEP;
      note.attack = 0.0005;
      note.length = 0.2;
      if (note.age > -STEP && note.age < note.length) play(knock.signal, WOOD);

      note.hertz = 131;
      note.age = block.time;
      note.attack = 1;
      note.length = 1e9;
      play(plane.signal, ENGINE);

      for (let held = Math.max(0, bar - 1); held <= bar; held++) {
        note.hertz = HERTZ[chordAt(held)[0] - 12];
        note.age = block.time - held * BAR * STEP;
        note.attack = 1.2;
        note.length = BAR * STEP + 1.3;
        play(drone.signal, PAD);
      }
    },
  };
}
