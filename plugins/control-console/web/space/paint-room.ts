// The layer that stands still: the grid, a panner's map, the speakers' names and trajectories.
import { COLOURS, font, sourceColour } from '../palette.js';
import { speakerRadius } from './paint-sound.js';
import { circle, Labels, strokeThrough, type Pen } from './pen.js';
import { ABOVE, type Projection } from './projection.js';
import type { Scene } from './scene.js';

function paintGrid(pen: Pen, { origin, scale, size, plane }: Projection): void {
  pen.strokeStyle = COLOURS.grid;
  for (let degrees = 0; degrees < 180; degrees += 30) {
    const reach = degrees % 90 === 0 ? size.width + size.height : scale;
    const [across, up] = [Math.cos, Math.sin].map((f) => reach * f((degrees * Math.PI) / 180));
    strokeThrough(pen, [
      { left: origin.left - across, top: origin.top - up },
      { left: origin.left + across, top: origin.top + up },
    ]);
  }
  for (const distance of [0.5, 1.5, 2, 3, 4, 1]) {
    if (distance === 1) pen.strokeStyle = COLOURS.edge;
    circle(pen, origin, distance * scale);
    pen.stroke();
  }

  // The listener's head, with its nose to the front.
  const front = plane === ABOVE ? -Math.PI / 2 : 0;
  pen.beginPath();
  pen.arc(origin.left, origin.top, 6, front + 0.6, front - 0.6);
  pen.lineTo(origin.left + 10 * Math.cos(front), origin.top + 10 * Math.sin(front));
  pen.closePath();
  pen.fillStyle = COLOURS.well;
  pen.strokeStyle = COLOURS.faint;
  pen.fill();
  pen.stroke();
}

function paintDrawing(
  pen: Pen,
  projection: Projection,
  { drawing, speakers }: Scene,
  labels: Labels,
): void {
  if (!drawing) return;
  const spots = drawing.nodes.map(({ x, y }) => projection.spot({ x, y, z: 0 }));
  pen.strokeStyle = COLOURS.blue;
  pen.lineWidth = 1;
  pen.globalAlpha = 0.35;
  for (const [from, to] of drawing.edges) {
    if (spots[from] && spots[to]) strokeThrough(pen, [spots[from], spots[to]]);
  }
  pen.globalAlpha = 1;
  drawing.nodes.forEach(({ x, y, kind, label }, index) => {
    if (speakers.some((speaker) => Math.hypot(speaker.x - x, speaker.y - y) < 0.01)) return;
    const spot = spots[index];
    pen.fillStyle = kind === 'speaker' ? COLOURS.dim : COLOURS.well;
    pen.strokeStyle = kind === 'silent' ? COLOURS.faint : COLOURS.blue;
    pen.lineWidth = 1;
    circle(pen, spot, 4);
    pen.fill();
    if (kind !== 'speaker') pen.stroke();
    pen.fillStyle = COLOURS.dim;
    labels.write(label, () => ({ left: spot.left, top: spot.top + 15 }));
  });
}

function nameSpeakers(pen: Pen, projection: Projection, scene: Scene, labels: Labels): void {
  const { origin } = projection;
  const radius = speakerRadius(projection, scene);
  const spots = scene.speakers.map((speaker) => projection.spot(speaker));
  for (const spot of spots) labels.reserve(spot, 2 * radius - 4);
  pen.fillStyle = COLOURS.dim;
  scene.speakers.forEach(({ name }, index) => {
    const { left, top } = spots[index];
    const away = Math.max(Math.abs(left - origin.left), Math.abs(top - origin.top));
    const [across, down] =
      away < 1 ? [0, 1] : [(left - origin.left) / away, (top - origin.top) / away];
    [1, -1].some((outward) =>
      labels.write(name, (width) => ({
        left: left + outward * across * (radius + 5 + width / 2),
        top: top + outward * down * (radius + 9),
      })),
    );
  });
}

export function paintRoom(pen: Pen, projection: Projection, scene: Scene): void {
  const labels = new Labels(pen);
  pen.lineWidth = 1;
  pen.font = font(10);
  // A map has coordinates of its own, which rings would only confuse.
  if (!scene.drawing || projection.plane !== ABOVE) paintGrid(pen, projection);
  if (projection.plane === ABOVE) {
    paintDrawing(pen, projection, scene, labels);
    nameSpeakers(pen, projection, scene, labels);
  }
  pen.lineWidth = 1.5;
  pen.setLineDash([4, 4]);
  for (const { source, path } of scene.trajectories) {
    pen.strokeStyle = sourceColour(source);
    pen.globalAlpha = source === scene.selected ? 0.9 : 0.45;
    strokeThrough(
      pen,
      path.map((point) => projection.spot(point)),
    );
  }
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}
