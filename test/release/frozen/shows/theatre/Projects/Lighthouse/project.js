// The sounds of The Lighthouse. Each voice rewrites its source's signal in place, and leaves level
// and position to the cues. Fields start as fractions, so that V8 stores them without allocating.

const TURN = 2 * Math.PI;
/** Seconds after which a struck voice has died away. */
const RING = 12;

class Voice {
  /** Seconds since the project loaded, or since the voice was last struck. */
  age = 0.5;
  low = 0.5e-9;
  band = 0.5e-9;

  constructor(source, sampleRate) {
    this.signal = source.signal;
    this.tick = 1 / sampleRate;
  }
}

/** Pink noise that swells and brightens with each wave. */
class Sea extends Voice {
  render() {
    const { signal, tick } = this;
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      const swell = 0.6 + 0.25 * Math.sin(this.age * 0.9) + 0.15 * Math.sin(this.age * 0.37);
      this.low += (signal[i] - this.low) * TURN * tick * 2500 * swell * swell;
      signal[i] = this.low * swell;
    }
  }
}

/** Noise through a wandering resonance. */
class Wind extends Voice {
  render() {
    const { signal, tick } = this;
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      const hz = 520 + 200 * Math.sin(this.age * 0.8) + 90 * Math.sin(this.age * 2.3);
      this.low += TURN * tick * hz * this.band;
      this.band += TURN * tick * hz * (signal[i] - this.low - 0.12 * this.band);
      signal[i] = 0.4 * this.band;
    }
  }
}

/** Noise with its peaks drawn out into drops, and its lows taken away. */
class Rain extends Voice {
  render() {
    const { signal, tick } = this;
    for (let i = 0; i < signal.length; i++) {
      const drop = signal[i] ** 9;
      this.low += (drop - this.low) * TURN * tick * 900;
      this.band += (drop - this.low - this.band) * TURN * tick * 5000;
      signal[i] = this.band;
    }
  }
}

/** A crack that darkens into a rumble. */
class Thunder extends Voice {
  age = RING + 0.5;

  render() {
    const { signal, tick } = this;
    if (this.age > RING) return void signal.fill(0);
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      const { age } = this;
      const hz = 90 + 2500 * Math.exp(-5 * age);
      this.band += (signal[i] - this.band) * TURN * tick * hz;
      this.low += (this.band - this.low) * TURN * tick * hz;
      const roll = 0.75 + 0.25 * Math.sin(23 * age) * Math.sin(7 * age);
      signal[i] = this.low * Math.sqrt(1500 / hz) * roll * Math.min(1, 50 * age) * 0.45 ** age;
    }
  }
}

/** Three falling cries, then a breath. */
class Gull extends Voice {
  phase = 0.5;

  render() {
    const { signal, tick } = this;
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      const cries = (this.age % 2.1) / 0.42;
      const part = cries % 1;
      this.phase =
        (this.phase + TURN * tick * (1050 + 2400 * part * Math.exp(-4 * part) - 200 * part)) % TURN;
      const level = cries < 3 ? 0.5 * Math.sin(Math.PI * part) ** 2 : 0;
      signal[i] = level * Math.sin(this.phase + 1.4 * Math.sin(this.phase));
    }
  }
}

/** A church bell's partials: hum, prime, minor third, fifth and nominal. */
const PARTIALS = new Float64Array([220, 440, 523.3, 660.5, 881]);

class Bell extends Voice {
  age = RING + 0.5;

  render() {
    const { signal, tick } = this;
    if (this.age > RING) return void signal.fill(0);
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      let sum = 0;
      for (let p = 0; p < PARTIALS.length; p++) {
        sum += Math.sin(TURN * PARTIALS[p] * this.age) * Math.exp(-this.age * (1.2 + 0.4 * p));
      }
      signal[i] = 0.18 * sum * Math.min(1, 500 * this.age);
    }
  }
}

/** SOS, one character to a dot's length. */
const MORSE = '=.=.=...===.===.===...=.=.=.........';

class Wireless extends Voice {
  render() {
    const { signal, tick } = this;
    for (let i = 0; i < signal.length; i++, this.age += tick) {
      const key = MORSE[Math.floor(this.age / 0.08) % MORSE.length] === '=' ? 0.5 : 1e-9;
      this.low += (key - this.low) * tick * 300;
      signal[i] *= this.low;
    }
  }
}

export default function ({ panner, on, sampleRate }) {
  const thunder = new Thunder(panner('thunder'), sampleRate);
  const bell = new Bell(panner('bell'), sampleRate);
  const voices = [
    new Sea(panner('sea'), sampleRate),
    new Wind(panner('wind'), sampleRate),
    new Rain(panner('rain'), sampleRate),
    new Gull(panner('gull'), sampleRate),
    new Wireless(panner('wireless'), sampleRate),
    thunder,
    bell,
  ];
  on('/thunder', () => (thunder.age = 0));
  on('/bell', () => (bell.age = 0));
  return {
    process() {
      for (let v = 0; v < voices.length; v++) voices[v].render();
    },
  };
}
