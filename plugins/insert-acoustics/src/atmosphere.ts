import type { Hertz } from 'periphon/sdk';

const ZERO_CELSIUS = 273.15;
const REFERENCE_KELVIN = 293.15;
const TRIPLE_POINT = 273.16;

/** The absorption of air at sea level, by ISO 9613-1. No method allocates. */
export class Atmosphere {
  /** In dB a metre, for each frequency. */
  readonly absorption: Float64Array;
  private temperature = NaN;
  private humidity = NaN;

  constructor(private readonly frequencies: Float64Array | readonly Hertz[]) {
    this.absorption = new Float64Array(frequencies.length);
  }

  /** In °C, and in percent of saturation. */
  follow({ temperature, humidity }: { temperature: number; humidity: number }): void {
    if (temperature === this.temperature && humidity === this.humidity) return;
    this.temperature = temperature;
    this.humidity = humidity;
    const kelvin = temperature + ZERO_CELSIUS;
    const warmth = kelvin / REFERENCE_KELVIN;
    const vapour = humidity * 10 ** (4.6151 - 6.8346 * (TRIPLE_POINT / kelvin) ** 1.261);
    // The two gases' relaxation frequencies.
    const oxygen = 24 + (4.04e4 * vapour * (0.02 + vapour)) / (0.391 + vapour);
    const nitrogen =
      (9 + 280 * vapour * Math.exp(-4.17 * (1 / Math.cbrt(warmth) - 1))) / Math.sqrt(warmth);
    for (let i = 0; i < this.absorption.length; i++) {
      const squared = this.frequencies[i] * this.frequencies[i];
      const relaxation =
        (0.01275 * Math.exp(-2239.1 / kelvin)) / (oxygen + squared / oxygen) +
        (0.1068 * Math.exp(-3352 / kelvin)) / (nitrogen + squared / nitrogen);
      this.absorption[i] =
        8.686 * squared * (1.84e-11 * Math.sqrt(warmth) + relaxation / warmth ** 2.5);
    }
  }
}
