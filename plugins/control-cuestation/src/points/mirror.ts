import type { Controls, ControlValue, Host } from 'periphon/sdk';

/** Writes a point only where it must change. */
export function put(controls: Controls, path: string, value: ControlValue): void {
  if (controls.get(path) !== value || controls.fadeOf(path)) controls.set(path, value);
}

/** Makes `follower` go where `leader` goes, the rest of a fade included. */
export function mirror(
  { controls, clock }: Pick<Host, 'controls' | 'clock'>,
  leader: string,
  follower: string,
): void {
  const fade = controls.fadeOf(leader);
  if (!fade) return put(controls, follower, controls.get(leader));
  const copy = controls.fadeOf(follower);
  if (copy?.to === fade.to && copy.end === fade.end) return;
  if (controls.get(follower) !== controls.get(leader)) controls.set(follower, controls.get(leader));
  const left = (fade.end - Math.max(fade.start, clock.now)) / clock.sampleRate;
  controls.set(follower, fade.to, left, fade.curve);
}
