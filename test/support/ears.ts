export type Pair = readonly (Float32Array | Float64Array)[];

function spectrumAt(response: Pair[0], hertz: number, rate: number) {
  let [re, im] = [0, 0];
  response.forEach((x, i) => {
    re += x * Math.cos((2 * Math.PI * hertz * i) / rate);
    im -= x * Math.sin((2 * Math.PI * hertz * i) / rate);
  });
  return [re, im];
}

export const levelAt = (response: Pair[0], hertz: number, rate: number) =>
  Math.hypot(...spectrumAt(response, hertz, rate));

/** The left ear over the right at one frequency, in decibels and radians. */
export function ears(pair: Pair, hertz: number, rate: number) {
  const [[a, b], [c, d]] = pair.map((ear) => spectrumAt(ear, hertz, rate));
  return {
    level: 20 * Math.log10(Math.hypot(a, b) / Math.hypot(c, d)),
    phase: Math.atan2(b * c - a * d, a * c + b * d),
  };
}

/** Seconds by which the left ear leads, from the peak of the cross-correlation. */
export function timeDifference([left, right]: Pair, rate: number) {
  const reach = Math.ceil(rate / 1000);
  const sums = Array.from({ length: 2 * reach + 1 }, (_, lag) =>
    Float64Array.from(left).reduce((sum, x, i) => sum + x * (right[i + lag - reach] ?? 0), 0),
  );
  return (sums.indexOf(Math.max(...sums)) - reach) / rate;
}
