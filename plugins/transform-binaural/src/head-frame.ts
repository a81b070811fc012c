import { RADIANS_PER_DEGREE, type Orientation, type Vector } from 'periphon/sdk';

/** The room as a turned head sees it. Nothing here allocates. */
export class HeadFrame {
  /** The head's right, front and up, each as x, y and z in the room. */
  private readonly axes = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  private readonly angles = new Float64Array(3);

  /** Yaw first, then pitch, then roll, each about the head's own axis. False if nothing changed. */
  turnTo({ yaw, pitch, roll }: Orientation): boolean {
    const { axes, angles } = this;
    if (yaw === angles[0] && pitch === angles[1] && roll === angles[2]) return false;
    angles[0] = yaw;
    angles[1] = pitch;
    angles[2] = roll;
    const cosYaw = Math.cos(yaw * RADIANS_PER_DEGREE);
    const sinYaw = Math.sin(yaw * RADIANS_PER_DEGREE);
    const cosPitch = Math.cos(pitch * RADIANS_PER_DEGREE);
    const sinPitch = Math.sin(pitch * RADIANS_PER_DEGREE);
    const cosRoll = Math.cos(roll * RADIANS_PER_DEGREE);
    const sinRoll = Math.sin(roll * RADIANS_PER_DEGREE);
    axes[0] = cosYaw * cosRoll - sinYaw * sinPitch * sinRoll;
    axes[1] = sinYaw * cosRoll + cosYaw * sinPitch * sinRoll;
    axes[2] = -cosPitch * sinRoll;
    axes[3] = -sinYaw * cosPitch;
    axes[4] = cosYaw * cosPitch;
    axes[5] = sinPitch;
    axes[6] = cosYaw * sinRoll + sinYaw * sinPitch * cosRoll;
    axes[7] = sinYaw * sinRoll - cosYaw * sinPitch * cosRoll;
    axes[8] = cosPitch * cosRoll;
    return true;
  }

  /** Writes the x, y and z that a vector of the room has for the head. */
  see(vector: Vector, out: Float32Array, at: number): void {
    const { axes } = this;
    for (let i = 0; i < 3; i++) {
      out[at + i] =
        axes[3 * i] * vector.x + axes[3 * i + 1] * vector.y + axes[3 * i + 2] * vector.z;
    }
  }
}
