import { integer, type Controls, type PointDeclaration } from 'periphon/sdk';

/** These do nothing at a gain of 0. */
const LEVELLED = ['peak', 'lowshelf', 'highshelf'];

/** Has a bit for each band that is shaping a strip's sound; band 1 is the lowest. */
export function eqStatus(controls: Controls, strip: string): PointDeclaration | undefined {
  if (!controls.describe(`${strip}/eq/enabled`)) return undefined;
  const read = (): number => {
    let bits = 0;
    for (let band = 1; controls.describe(`${strip}/eq/${band}/type`); band++) {
      const [enabled, type, gain] = ['enabled', 'type', 'gain'].map((leaf) =>
        controls.get(`${strip}/eq/${band}/${leaf}`),
      );
      if (enabled && (gain !== 0 || !LEVELLED.includes(String(type)))) bits |= 1 << (band - 1);
    }
    return controls.get(`${strip}/eq/enabled`) ? bits : 0;
  };
  return { ...integer({ min: 0, max: 255, default: 0 }), read };
}
