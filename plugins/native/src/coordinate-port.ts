import type { Parameters, Source } from 'periphon/sdk';

const [AZIMUTH, ELEVATION, DISTANCE, X, Y, Z, SPREAD, PAN, COORD] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const FIELDS = new Map(
  Object.entries({ AZIMUTH, ELEVATION, DISTANCE, X, Y, Z, SPREAD, PAN, POSITION: PAN }),
);

/** A pan reaches its end at a speaker of the stereo preset. */
const HARD_PAN_DEGREES = 30;

interface Binding {
  readonly index: number;
  readonly field: number;
  readonly min: number;
  readonly max: number;
}

/** The C interface has no position, so a panner's source travels in parameters with known ids. */
export class CoordinatePort {
  private readonly bindings: Binding[] = [];
  private readonly values = new Float64Array(COORD);

  constructor(parameters: Parameters) {
    Object.entries(parameters).forEach(([id, parameter], index) => {
      const place = /^COORD_([1-9]\d*)$/i.exec(id)?.[1];
      const field = place ? COORD + Number(place) - 1 : FIELDS.get(id.toUpperCase());
      if (field === undefined || parameter.type !== 'float') return;
      this.bindings.push({ index, field, min: parameter.min, max: parameter.max });
    });
  }

  get isConnected(): boolean {
    return this.bindings.length > 0;
  }

  write(source: Source, parameters: Float32Array): void {
    const { bindings, values } = this;
    const { coord } = source;
    values[AZIMUTH] = source.azimuth;
    values[ELEVATION] = source.elevation;
    values[DISTANCE] = source.distance;
    values[X] = source.x;
    values[Y] = source.y;
    values[Z] = source.z;
    values[SPREAD] = source.spread;
    // A source behind the listener pans like its mirror image in front.
    const side = Math.min(Math.abs(source.azimuth), 180 - Math.abs(source.azimuth));
    values[PAN] = (-Math.sign(source.azimuth) * side) / HARD_PAN_DEGREES;

    for (let b = 0; b < bindings.length; b++) {
      const { index, field, min, max } = bindings[b];
      const place = field === PAN ? 0 : field - COORD;
      if (coord !== undefined && place >= 0 && typeof coord[place] === 'number') {
        parameters[index] = coord[place];
      } else if (field === PAN) {
        parameters[index] = min + ((max - min) * (values[PAN] + 1)) / 2;
      } else if (field < COORD) {
        // For a library whose azimuth runs from 0 to 360.
        const turn = field === AZIMUTH && values[field] + 360 <= max && values[field] < min;
        parameters[index] = values[field] + (turn ? 360 : 0);
      }
      parameters[index] = Math.min(Math.max(parameters[index], min), max);
    }
  }
}
