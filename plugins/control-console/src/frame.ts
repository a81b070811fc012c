import type { Host } from 'periphon/sdk';
import { HEADER_FIELDS, METER_FIELDS, SOURCE_FIELDS } from './protocol.js';

/** Beyond this, dots are too small to show a level, so their meters are left unread. */
const MAX_METERED_SOURCES = 64;

/** The meters, and where the sources of `base` are. */
export function captureFrame(host: Host, base: string | undefined): Float32Array {
  const { controls, projects, show } = host;
  const loaded = base !== undefined && projects.get(base)?.state === 'loaded';
  const positions = loaded ? projects.positions(base) : [];
  const [outputs, inputs] = [show.outputs.length, show.inputs.length];
  const frame = new Float32Array(
    HEADER_FIELDS.length +
      (outputs + inputs) * METER_FIELDS.length +
      positions.length * SOURCE_FIELDS.length,
  );
  frame[HEADER_FIELDS.outputs] = outputs;
  frame[HEADER_FIELDS.inputs] = inputs;
  let at = HEADER_FIELDS.length;
  for (let n = 1; n <= outputs + inputs; n++, at += METER_FIELDS.length) {
    const strip = n <= outputs ? `output/${n}` : `input/${n - outputs}`;
    frame[at + METER_FIELDS.level] = Number(controls.get(`${strip}/meter`));
    frame[at + METER_FIELDS.clip] = Number(controls.get(`${strip}/clip`));
  }
  const metered = positions.length <= MAX_METERED_SOURCES;
  for (let i = 0; i < positions.length; i++, at += SOURCE_FIELDS.length) {
    frame[at + SOURCE_FIELDS.x] = positions[i].x;
    frame[at + SOURCE_FIELDS.y] = positions[i].y;
    frame[at + SOURCE_FIELDS.z] = positions[i].z;
    frame[at + SOURCE_FIELDS.level] = metered
      ? Number(controls.get(`${base}/source/${i + 1}/meter`))
      : NaN;
  }
  return frame;
}
