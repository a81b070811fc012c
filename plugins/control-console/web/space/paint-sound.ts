// The layer that moves: speakers lit by their level, and the sources.
import { clamp, type Decibels, type SourceInfo } from 'periphon/sdk';
import type { Frame } from '../link/frame.js';
import { COLOURS, font, sourceColour } from '../palette.js';
import { FEW_SOURCES, type Mover } from './motion.js';
import { circle, Labels, strokeThrough, type Pen } from './pen.js';
import { ABOVE, type Projection } from './projection.js';
import { pileAt, type Scene } from './scene.js';

/** With more sources than this, they are plain dots. */
const NUMBERED_SOURCES = 48;

/** Dark at -60 dB, and full at -12. */
const brightness = (level: Decibels): number => clamp((level + 60) / 48, 0, 1) ** 2;

const isSilent = (mover: Mover | undefined): boolean => (mover?.level ?? NaN) < -80;

/** Drawn once, since a gradient for each speaker in each frame is slow without a GPU. */
const glow = document.createElement('canvas');
glow.width = glow.height = 96;
const glowPen = glow.getContext('2d');
if (glowPen) {
  const gradient = glowPen.createRadialGradient(48, 48, 0, 48, 48, 48);
  gradient.addColorStop(0, `${COLOURS.amber}b0`);
  gradient.addColorStop(0.4, `${COLOURS.amber}40`);
  gradient.addColorStop(1, `${COLOURS.amber}00`);
  glowPen.fillStyle = gradient;
  glowPen.fillRect(0, 0, 96, 96);
}

/** Where there is room, a speaker is larger than a source that stands on it. */
export function speakerRadius({ scale }: Projection, { speakers }: Scene): number {
  return clamp((0.2 * scale) / Math.sqrt(speakers.length), 2.5, 13);
}

function paintSpeakers(pen: Pen, projection: Projection, scene: Scene, frame: Frame): void {
  const radius = speakerRadius(projection, scene);
  const lights = scene.speakers.map((speaker) => ({
    ...projection.spot(speaker),
    role: speaker.role,
    light: speaker.output ? brightness(frame.level(speaker.output - 1)) : 0,
  }));
  // Speakers hide each other, so the wide subwoofers come first and the loudest last.
  const depth = ({ role, light }: (typeof lights)[number]): number =>
    role === 'subwoofer' ? -1 : light;
  lights.sort((a, b) => depth(a) - depth(b));
  pen.lineWidth = 1;
  pen.strokeStyle = COLOURS.faint;
  for (const { left, top, role, light } of lights) {
    const reach = radius * 1.6 + (8 + 2 * radius) * light;
    pen.globalAlpha = light;
    if (light > 0.02) pen.drawImage(glow, left - reach, top - reach, 2 * reach, 2 * reach);
    pen.beginPath();
    const half = role === 'subwoofer' ? 1.7 * radius : radius;
    pen.roundRect(
      left - half,
      top - radius,
      2 * half,
      2 * radius,
      role === 'direct' ? radius : radius / 3,
    );
    pen.globalAlpha = 1;
    pen.fillStyle = COLOURS.line;
    pen.fill();
    pen.globalAlpha = light ** 0.7;
    pen.fillStyle = COLOURS.amber;
    pen.fill();
    pen.globalAlpha = 1 - light;
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

function paintTrail(pen: Pen, projection: Projection, { trail, position }: Mover): void {
  const spots = [...trail, position].map((point) => projection.spot(point));
  pen.lineWidth = 2;
  for (let i = 1; i < spots.length; i++) {
    pen.globalAlpha = (0.6 * i) / spots.length;
    strokeThrough(pen, [spots[i - 1], spots[i]]);
  }
}

function paintSource(pen: Pen, projection: Projection, scene: Scene, source: SourceInfo): void {
  const mover = scene.motion.movers[source.number - 1];
  if (!mover) return;
  const selected = source.number === scene.selected;
  const crowded = scene.sources.length > NUMBERED_SOURCES && !selected;
  const numbered = projection.plane === ABOVE && !crowded;
  const radius = numbered ? 9 : clamp(projection.scale / (crowded ? 70 : 22), 2, 5.5);
  const colour = sourceColour(source.number);
  const actual = projection.spot(mover.position);
  const spot = projection.inView(actual);
  pen.fillStyle = pen.strokeStyle = colour;
  if (mover.trail.length > 0) paintTrail(pen, projection, mover);
  if (mover.level > -60) {
    pen.globalAlpha = 0.25;
    circle(pen, spot, radius * (1 + 1.2 * Math.sqrt(brightness(mover.level))));
    pen.fill();
  }
  pen.globalAlpha = spot.left === actual.left && spot.top === actual.top ? 1 : 0.45;
  const hollow = isSilent(mover);
  pen.fillStyle = hollow ? COLOURS.well : colour;
  pen.strokeStyle = hollow ? colour : COLOURS.well;
  pen.lineWidth = 1;
  circle(pen, spot, radius);
  pen.fill();
  if (!crowded) pen.stroke();
  pen.globalAlpha = 1;
  if (numbered) {
    pen.fillStyle = hollow ? colour : COLOURS.well;
    pen.fillText(String(source.number), spot.left, spot.top + 0.5, 15);
  }
  if (selected) {
    pen.strokeStyle = COLOURS.bright;
    pen.lineWidth = 1.5;
    circle(pen, spot, radius + 3);
    pen.stroke();
  }
}

function nameSources(pen: Pen, projection: Projection, scene: Scene, sources: SourceInfo[]): void {
  const labels = new Labels(pen);
  const placed = sources.flatMap((source) => {
    const mover = scene.motion.movers[source.number - 1];
    return mover ? [{ ...source, spot: projection.inView(projection.spot(mover.position)) }] : [];
  });
  for (const { spot } of placed) labels.reserve(spot, 18);
  pen.font = font(11, 500);
  const counted = new Set<number>();
  for (const { name, number, spot } of placed) {
    if (counted.has(number)) continue;
    // The one on top speaks for those under it.
    const pile = pileAt(scene, projection, spot);
    for (const one of pile) counted.add(one);
    const text = [name !== String(number) && name, pile.length > 1 && `+${pile.length - 1}`]
      .filter(Boolean)
      .join(' ');
    if (text === '') continue;
    pen.fillStyle = isSilent(scene.motion.movers[number - 1]) ? COLOURS.dim : sourceColour(number);
    // Inward first, since the speakers' names stand outside the ring.
    const inward = spot.left > projection.origin.left ? -1 : 1;
    [inward, -inward].some((side) =>
      labels.write(text, (width) => ({ left: spot.left + side * (18 + width / 2), top: spot.top })),
    );
  }
}

export function paintSound(pen: Pen, projection: Projection, scene: Scene, frame: Frame): void {
  paintSpeakers(pen, projection, scene, frame);
  const rank = ({ number }: SourceInfo): number =>
    number === scene.selected ? 2 : isSilent(scene.motion.movers[number - 1]) ? 0 : 1;
  const sources = [...scene.sources].sort((a, b) => rank(a) - rank(b));
  pen.font = font(10, 700);
  for (const source of sources) paintSource(pen, projection, scene, source);
  if (projection.plane !== ABOVE) return;
  nameSources(
    pen,
    projection,
    scene,
    sources.length > FEW_SOURCES ? sources.slice(-1) : sources.reverse(),
  );
}
