/**
 * cos(x π/2) for x from -1 to 1, within 1e-8 and exactly 0 at both ends. It is the Taylor series
 * divided by 1 - x², and takes a fraction of the time of Math.cos.
 */
export function quarterCosine(x: number): number {
  const s = x * x;
  const tail = -8.9452285e-4 + s * (2.473743e-5 - s * 4.588e-7);
  return (1 - s) * (1 + s * (-0.23370055014 + s * (0.01996895776 + s * tail)));
}
